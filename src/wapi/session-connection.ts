import { setTimeout as delay } from 'node:timers/promises';
import type { BatchSizer } from './batching/batch-sizer.js';
import { countMembers, type CallReport } from './call-report.js';
import {
  ROOT_SCHEMA_CALL,
  type BatchPlanner,
  type CallOptions,
  type WapiCall,
  type WapiConnection,
} from './connection.js';
import { GatewayError } from './gateway-error.js';
import type { Json } from './json.js';
import type { GridLimits } from './options.js';
import type { Ticket } from './protection/call-queue.js';
import type { Authenticator } from './sessions/authenticator.js';
import type { Session } from './sessions/session-store.js';
import { hungUp, noAnswer } from './transport/failures.js';
import type { FileAnswer, FileChannel, TransferRequest } from './transport/file-channel.js';
import { readAnswer } from './transport/read-answer.js';
import { NoAnswerError, toHttpRequest } from './transport/send-request.js';
import { CertificateError } from './transport/tls-connector.js';
import type { WorkTracker } from './work-tracker.js';

export interface ConnectOptions extends CallOptions {
  /** Callers take turns in the queue. The user name by default. */
  readonly caller?: string | undefined;
  /** The WAPI version of its calls. By default the grid's, as it is when the connection is made. */
  readonly version?: string | undefined;
  readonly onCall?: ((report: CallReport) => void) | undefined;
}

/** What all connections to one grid share. */
export interface ConnectionParts {
  readonly limits: GridLimits;
  readonly authenticator: Authenticator;
  readonly sizer: BatchSizer;
  readonly hasFixedBatchSize: boolean;
  readonly files: FileChannel;
  readonly work: WorkTracker;
}

const RETRY_DELAYS_MS = [100, 400];

export class SessionConnection implements WapiConnection {
  constructor(
    private readonly parts: ConnectionParts,
    private readonly session: Session,
    private readonly options: ConnectOptions & {
      readonly caller: string;
      readonly version: string;
    },
  ) {}

  get identity(): string {
    return this.session.identity;
  }

  get hasFixedBatchSize(): boolean {
    return this.parts.hasFixedBatchSize;
  }

  get batchPlanner(): BatchPlanner | undefined {
    return this.hasFixedBatchSize || this.options.isBackground ? undefined : this.parts.sizer;
  }

  /** Whether the grid's cookie is in use, so that calls need no password. */
  get hasSession(): boolean {
    return this.parts.authenticator.liveCookie(this.session) !== undefined;
  }

  /** How often the password has had to be sent. */
  get logins(): number {
    return this.session.logins;
  }

  withOptions(changes: CallOptions): SessionConnection {
    return new SessionConnection(this.parts, this.session, { ...this.options, ...changes });
  }

  /** Resolves once the grid has accepted the credentials. Makes no call within a live session. */
  async logIn(): Promise<void> {
    if (this.hasSession) return;
    const { authenticator, limits } = this.parts;
    if (this.session.login) {
      await authenticator.waitForLogin(this.session, this.ticketFor('read'), limits.timeoutMs);
    }
    if (!authenticator.liveCookie(this.session)) await this.send(ROOT_SCHEMA_CALL);
  }

  async send(call: WapiCall, timeoutMs = this.parts.limits.timeoutMs): Promise<Json> {
    const start = performance.now();
    let outcome: CallReport['outcome'] = 'OK';
    this.parts.work.begin();
    try {
      return await this.sendWithRetries(call, timeoutMs);
    } catch (error) {
      outcome = error instanceof GatewayError ? error.code : 'GRID_ERROR';
      throw error;
    } finally {
      this.parts.work.end();
      const durationMs = performance.now() - start;
      const startedAt = Date.now() - durationMs;
      this.options.onCall?.({ call, startedAt, durationMs, members: countMembers(call), outcome });
    }
  }

  /** Makes shutdown wait for a file transfer and the calls around it, until the result is called. */
  beginTransfer(): () => void {
    this.parts.work.begin();
    return () => this.parts.work.end();
  }

  /** Follows the `fileop` call that gave the URL, so the credentials have just been accepted. */
  transfer(request: TransferRequest): Promise<FileAnswer> {
    const cookie = this.parts.authenticator.liveCookie(this.session);
    // Infoblox's examples send the password to these URLs and its clients the cookie.
    const login = {
      authorization: this.session.authorization,
      ...(cookie && { cookie: cookie.pair }),
    };
    return this.parts.files.send({ ...request, headers: { ...request.headers, ...login } });
  }

  private ticketFor(effect: WapiCall['effect']): Ticket {
    const { caller, isBackground = false, signal } = this.options;
    return { caller, isBackground, signal: effect === 'read' ? signal : undefined };
  }

  private async sendWithRetries(call: WapiCall, timeoutMs: number): Promise<Json> {
    const { authenticator, sizer } = this.parts;
    const request = toHttpRequest(this.options.version, call, timeoutMs);
    const ticket = this.ticketFor(call.effect);
    for (let attempt = 0; ; attempt += 1) {
      if (ticket.signal?.aborted) throw hungUp();
      try {
        const noteAnswer = call.method === 'GET' ? sizer.timeCall() : undefined;
        const answer = await authenticator.send(this.session, request, ticket);
        const json = readAnswer(answer, call.effect);
        noteAnswer?.(answer.body.length);
        return json;
      } catch (error) {
        const delayMs = RETRY_DELAYS_MS[attempt];
        const hasTimeLeft = delayMs !== undefined && request.spentMs < timeoutMs;
        if (!hasTimeLeft || request.isWrite || !isWorthRetrying(error)) {
          throw error instanceof NoAnswerError ? noAnswer(error, call.effect) : error;
        }
        await delay(delayMs * (0.5 + Math.random()));
      }
    }
  }
}

/** A read that timed out is not repeated: the grid is probably still working on it. */
function isWorthRetrying(error: unknown): boolean {
  if (error instanceof NoAnswerError) {
    return !error.timedOut && !(error.cause instanceof CertificateError);
  }
  return (
    error instanceof GatewayError &&
    error.code === 'GRID_UNAVAILABLE' &&
    error.retryAfterSeconds === undefined
  );
}
