import { Readable } from 'node:stream';
import { Pool, type buildConnector, type Dispatcher } from 'undici';
import { GatewayError, toError } from '../gateway-error.js';
import { describeCause, overloaded } from './failures.js';
import type { GridLimits } from '../options.js';
import { LocalPermits, type Release, type Quota } from '../protection/permits.js';
import { isSuccess, refusalOf } from './read-answer.js';
import type { WorkTracker } from '../work-tracker.js';

export interface TransferRequest {
  /** As `fileop` gave it. */
  readonly url: string;
  readonly headers: Readonly<Record<string, string>>;
  /** Makes it an upload. */
  readonly body?: AsyncIterable<Uint8Array>;
}

export type FileAnswer = Pick<Dispatcher.ResponseData, 'headers' | 'body'>;

/** Carries files on sockets of their own, so that a long transfer holds none of the call slots. */
export class FileChannel {
  private readonly pool: Pool;
  private readonly permits = new LocalPermits();
  private readonly transfers: Quota;

  constructor(
    private readonly origin: string,
    connect: buildConnector.connector,
    private readonly limits: GridLimits,
    private readonly work: WorkTracker,
  ) {
    // These time out silence, not the whole transfer.
    const timeouts = { headersTimeout: limits.timeoutMs, bodyTimeout: limits.timeoutMs };
    this.pool = new Pool(origin, { connect, ...timeouts });
    // Half, since the call that prepares a file can hold a call slot for minutes.
    this.transfers = { name: 'transfers', size: Math.max(1, Math.floor(limits.concurrency / 2)) };
  }

  /** Reserves room for one transfer with its token steps. Shutdown waits for the release. */
  async reserve(): Promise<Release> {
    const release = await this.permits.acquire(
      this.transfers,
      AbortSignal.timeout(this.limits.timeoutMs),
    );
    if (!release) {
      throw overloaded(
        `${this.transfers.size} file transfers (half of WAPI_CONCURRENCY) are under way: try again later.`,
        30,
      );
    }
    this.work.begin();
    return () => {
      release();
      this.work.end();
    };
  }

  async send({ url, headers, body }: TransferRequest): Promise<FileAnswer> {
    const path = this.pathOf(url);
    try {
      const answer = await this.pool.request({
        method: body ? 'POST' : 'GET',
        path,
        headers,
        body: body && Readable.from(body, { objectMode: false }),
      });
      if (isSuccess(answer.statusCode)) return answer;
      const page = Buffer.from(await answer.body.arrayBuffer());
      // Until a function is called with its token, an uploaded file changes nothing.
      throw refusalOf({ status: answer.statusCode, headers: answer.headers, body: page }, 'read');
    } catch (error) {
      if (error instanceof GatewayError) throw error;
      const message = `The file transfer failed: ${describeCause(toError(error))}.`;
      throw new GatewayError('GRID_UNAVAILABLE', message);
    }
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }

  /** A grid names itself by an address that may be unreachable, or not the grid at all. */
  private pathOf(url: string): string {
    const parsed = URL.canParse(url, this.origin) ? new URL(url, this.origin) : undefined;
    if (!parsed?.pathname.startsWith('/http_direct_file_io/')) {
      throw new GatewayError('GRID_ERROR', 'The grid named a file outside /http_direct_file_io/.');
    }
    return parsed.pathname + parsed.search;
  }
}
