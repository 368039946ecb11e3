import type { Socket } from 'node:net';
import { Readable } from 'node:stream';
import { Client, errors, type buildConnector, type Dispatcher } from 'undici';
import { GatewayError, toError } from '../gateway-error.js';
import { describeCause, shuttingDown } from './failures.js';
import { refusalOf } from './read-answer.js';
import { isSuccess } from './send-request.js';

export interface TransferRequest {
  /** As `fileop` gave it. */
  readonly url: string;
  readonly headers: Readonly<Record<string, string>>;
  /** Makes it an upload. */
  readonly body?: AsyncIterable<Uint8Array>;
}

export type FileAnswer = Pick<Dispatcher.ResponseData, 'headers' | 'body'>;

/** Enough for any refusal. */
const LONGEST_PAGE = 64 * 1024;

/** Carries files on sockets of their own, so that a long transfer holds none of the call slots. */
export class FileChannel {
  private readonly clients = new Set<Client>();
  private isClosed = false;

  constructor(
    private readonly origin: string,
    private readonly connect: buildConnector.connector,
    /** The longest silence of the grid. The whole transfer may take any time. */
    private readonly timeoutMs: number,
  ) {}

  async send({ url, headers, body }: TransferRequest): Promise<FileAnswer> {
    if (this.isClosed) throw shuttingDown();
    const path = this.pathOf(url);
    const reset = new AbortController();
    const client = this.openClient(() => reset.abort(new errors.SocketError('reset')));
    const silence = new SilenceTimer(this.timeoutMs);
    try {
      const answer = await client.request({
        method: body ? 'POST' : 'GET',
        path,
        headers,
        body: body && Readable.from(silence.watch(body), { objectMode: false }),
        signal: silence.signal,
      });
      if (isSuccess(answer.statusCode)) return body ? answer : failingOnReset(answer, reset.signal);
      const page = await startOf(answer.body);
      // Until a function is called with its token, an uploaded file changes nothing.
      throw refusalOf({ status: answer.statusCode, headers: answer.headers, body: page }, 'read');
    } catch (error) {
      if (error instanceof GatewayError) throw error;
      const message = `The file transfer failed: ${describeCause(toError(error))}.`;
      throw new GatewayError('GRID_UNAVAILABLE', message);
    } finally {
      silence.stop();
      // This waits for the body to end or to be destroyed.
      client.close(() => this.clients.delete(client));
    }
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all([...this.clients].map((client) => client.destroy()));
  }

  /** One for each transfer, since only then is it known whose socket was reset. */
  private openClient(onReset: () => void): Client {
    const connect: buildConnector.connector = (target, callback) => {
      this.connect(target, (...outcome) => {
        if (outcome[1]) watchForReset(outcome[1], onReset);
        callback(...outcome);
      });
    };
    const timeouts = { headersTimeout: 0, bodyTimeout: this.timeoutMs };
    const client = new Client(this.origin, { connect, ...timeouts });
    this.clients.add(client);
    return client;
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

/** Aborts when the grid neither takes bytes nor answers. undici's timer starts anew on a `102`. */
class SilenceTimer {
  private readonly controller = new AbortController();
  private timer: NodeJS.Timeout | undefined;
  private isStopped = false;

  constructor(private readonly timeoutMs: number) {
    this.restart();
  }

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  /** The time for which the next chunk is awaited is the sender's, and does not count. */
  async *watch(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    clearTimeout(this.timer);
    for await (const chunk of chunks) {
      this.restart();
      yield chunk;
      clearTimeout(this.timer);
    }
    this.restart();
  }

  stop(): void {
    this.isStopped = true;
    clearTimeout(this.timer);
  }

  private restart(): void {
    if (this.isStopped) return;
    const abort = (): void => this.controller.abort(new errors.HeadersTimeoutError());
    this.timer = setTimeout(abort, this.timeoutMs);
  }
}

async function startOf(body: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of body) {
    chunks.push(chunk);
    length += chunk.length;
    if (length > LONGEST_PAGE) break;
  }
  return Buffer.concat(chunks);
}

/**
 * A body with no length ends when its connection does, and undici takes a reset for such an end,
 * so that half a file would look whole.
 */
function failingOnReset(answer: FileAnswer, reset: AbortSignal): FileAnswer {
  const { headers, body } = answer;
  if ((headers['content-length'] ?? headers['transfer-encoding']) !== undefined) return answer;
  const fail = (): void => void body.on('error', () => undefined).destroy(toError(reset.reason));
  if (reset.aborted) fail();
  else reset.addEventListener('abort', fail);
  return answer;
}

function watchForReset(socket: Socket, onReset: () => void): void {
  // undici must first have ended the request, which it cannot do for a body that is destroyed.
  const report = (): void => process.nextTick(onReset);
  socket.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'ECONNRESET') report();
  });
  // A reset that arrives together with data is reported as a plain end, but leaves no peer.
  socket.on('end', () => {
    if (socket.remoteAddress === undefined) report();
  });
}
