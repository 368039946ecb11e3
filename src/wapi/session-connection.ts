import { setTimeout as delay } from 'node:timers/promises';
import type { GridRequest } from './sessions/authenticator.js';
import { countMembers, type CallReport } from './call-report.js';
import { callTarget } from './transport/call-target.js';
import type { CallOptions, WapiCall, WapiConnection } from './connection.js';
import { NoAnswerError } from './transport/exchange.js';
import type { FileAnswer, TransferRequest } from './transport/file-channel.js';
import { GatewayError } from './gateway-error.js';
import { hungUp, noAnswer } from './transport/failures.js';
import type { GridLink } from './grid-link.js';
import type { Json } from './json.js';
import type { Release } from './protection/permits.js';
import { readAnswer } from './transport/read-answer.js';
import type { Session } from './sessions/session-store.js';
import { CertificateError } from './transport/tls-connector.js';

export interface ConnectOptions {
  /** Callers take turns in the queue. The user name by default. */
  readonly caller?: string | undefined;
  /** Aborted when the caller hangs up. */
  readonly signal?: AbortSignal | undefined;
  /** Its calls give way to others, and are never split. For polling and long scans. */
  readonly isBackground?: boolean | undefined;
  readonly onCall?: ((report: CallReport) => void) | undefined;
}

export const ROOT_SCHEMA_CALL: WapiCall = {
  method: 'GET',
  path: '',
  query: [['_schema', '1']],
  effect: 'read',
};

const RETRY_DELAYS_MS = [100, 400];

export class SessionConnection implements WapiConnection {
  constructor(
    private readonly link: GridLink,
    private readonly session: Session,
    private readonly caller: string,
    private readonly options: ConnectOptions,
  ) {}

  get identity(): string {
    return this.session.identity;
  }

  /** Whether the grid's cookie is in use, so that calls need no password. */
  get hasSession(): boolean {
    return this.link.authenticator.liveCookie(this.session) !== undefined;
  }

  /** How often the password has had to be sent. */
  get logins(): number {
    return this.session.logins;
  }

  /** Resolves once the grid has accepted the credentials. Makes no call within a live session. */
  async logIn(): Promise<void> {
    if (this.session.login) await this.session.login;
    if (!this.hasSession) await this.send(ROOT_SCHEMA_CALL);
  }

  async send(call: WapiCall, timeoutMs = this.link.limits.timeoutMs): Promise<Json> {
    const start = performance.now();
    let outcome: CallReport['outcome'] = 'OK';
    this.link.work.begin();
    try {
      return await this.sendWithRetries(call, timeoutMs);
    } catch (error) {
      outcome = error instanceof GatewayError ? error.code : 'GRID_ERROR';
      throw error;
    } finally {
      this.link.work.end();
      const durationMs = performance.now() - start;
      const startedAt = Date.now() - durationMs;
      this.options.onCall?.({ call, startedAt, durationMs, members: countMembers(call), outcome });
    }
  }

  withOptions(changes: CallOptions): SessionConnection {
    const options = { ...this.options, ...changes };
    return new SessionConnection(this.link, this.session, this.caller, options);
  }

  /** Makes shutdown wait for a file transfer and its token steps, until the result is called. */
  beginTransfer(): () => void {
    this.link.work.begin();
    return () => this.link.work.end();
  }

  /** The same connection for cleaning up, which must go on after a hang-up. */
  ignoringHangUp(): SessionConnection {
    const options = { onCall: this.options.onCall };
    return new SessionConnection(this.link, this.session, this.caller, options);
  }

  reserveTransfer(): Promise<Release> {
    return this.link.files.reserve();
  }

  /** Follows the `fileop` call that gave the URL, so the credentials have just been accepted. */
  transfer(request: TransferRequest): Promise<FileAnswer> {
    const cookie = this.link.authenticator.liveCookie(this.session);
    // Infoblox's examples send the password to these URLs and its clients the cookie.
    const login = {
      authorization: this.session.authorization,
      ...(cookie && { cookie: cookie.pair }),
    };
    return this.link.files.send({ ...request, headers: { ...request.headers, ...login } });
  }

  private async sendWithRetries(call: WapiCall, timeoutMs: number): Promise<Json> {
    const request: GridRequest = {
      method: call.method,
      target: callTarget(this.link.version, call),
      json: call.body === undefined ? undefined : JSON.stringify(call.body),
      timeoutMs,
      caller: this.caller,
      isBackground: this.options.isBackground ?? false,
      signal: call.effect === 'read' ? this.options.signal : undefined,
    };
    for (let attempt = 0; ; attempt += 1) {
      if (request.signal?.aborted) throw hungUp();
      try {
        return readAnswer(await this.link.authenticator.send(this.session, request), call.effect);
      } catch (error) {
        const delayMs = RETRY_DELAYS_MS[attempt];
        if (delayMs === undefined || call.effect === 'write' || !mayPass(error)) {
          throw error instanceof NoAnswerError ? noAnswer(error, call.effect) : error;
        }
        await delay(delayMs * (0.5 + Math.random()));
      }
    }
  }
}

/** A read that timed out is not repeated: the grid is probably still working on it. */
function mayPass(error: unknown): boolean {
  if (error instanceof NoAnswerError) {
    return !error.timedOut && !(error.cause instanceof CertificateError);
  }
  return (
    error instanceof GatewayError &&
    error.code === 'GRID_UNAVAILABLE' &&
    error.retryAfterSeconds === undefined
  );
}
