import { errors, type Dispatcher } from 'undici';
import type { HttpMethod, WapiCall } from '../connection.js';
import { badInput } from '../gateway-error.js';
import { longestWriteMs } from '../options.js';

export type HttpHeaders = Readonly<Record<string, string | string[] | undefined>>;

export interface HttpRequest {
  readonly method: HttpMethod;
  /** The path and the encoded query. */
  readonly target: string;
  readonly json: string | undefined;
  readonly isWrite: boolean;
  readonly timeoutMs: number;
  /** What earlier tries have used of `timeoutMs`, which is for all of them together. */
  spentMs: number;
}

export interface Answer {
  readonly status: number;
  readonly headers: HttpHeaders;
  /** As text it would fill the heap for as long as the promises that passed it on are there. */
  readonly body: Buffer;
  /** Set when a proxy has answered a write, which the grid may still be running. */
  readonly writeEnded?: Promise<void> | undefined;
}

/** No whole answer came. */
export class NoAnswerError extends Error {
  override readonly name = 'NoAnswerError';

  constructor(
    override readonly cause: Error,
    /** False only when not one byte of the request left. */
    readonly mayHaveArrived: boolean,
    /** Set when the grid may still be running the write. */
    readonly writeEnded?: Promise<void>,
  ) {
    super(cause.message);
  }

  get timedOut(): boolean {
    return (
      this.cause instanceof errors.HeadersTimeoutError ||
      this.cause instanceof errors.BodyTimeoutError
    );
  }
}

export function isSuccess(status: number): boolean {
  return status >= 200 && status < 300;
}

/** Whether the status says that the grid, or the way to it, is down. */
export function isOutage(status: number): boolean {
  return status >= 502 && status <= 504;
}

/** Encodes a call so that the grid reads each name and value as given. */
export function toHttpRequest(version: string, call: WapiCall, timeoutMs: number): HttpRequest {
  const query = (call.query ?? []).map(([name, value]) => `${encode(name)}=${encode(value)}`);
  return {
    method: call.method,
    target: `/wapi/v${version}/${call.path}${query.length > 0 ? '?' : ''}${query.join('&')}`,
    json: call.body === undefined ? undefined : JSON.stringify(call.body),
    isWrite: call.effect === 'write',
    timeoutMs,
    spentMs: 0,
  };
}

function encode(text: string): string {
  if (!text.isWellFormed()) {
    throw badInput('A search holds half of a Unicode surrogate pair, which no URL can carry.');
  }
  return encodeURIComponent(text);
}

/**
 * Sends a request once and reads its whole answer. It uses undici's lowest interface, since only
 * that tells the moment at which a request starts to leave.
 */
export function sendRequest(
  dispatcher: Dispatcher,
  request: HttpRequest,
  /** Names and values in turn. */
  loginHeaders: readonly string[],
): Promise<Answer> {
  const { method, target: path, json: body } = request;
  const headers = [...loginHeaders, 'accept', 'application/json'];
  if (body !== undefined) headers.push('content-type', 'application/json');
  return new Promise((resolve, reject) => {
    // undici's timers start anew with every byte and every `102`, so the deadline is ours.
    dispatcher.dispatch(
      { method, path, headers, body, headersTimeout: 0, bodyTimeout: 0 },
      new AnswerReader(request, resolve, reject),
    );
  });
}

class AnswerReader implements Dispatcher.DispatchHandler {
  private readonly startedAt = performance.now();
  private readonly deadline: NodeJS.Timeout;
  /** Set once the request has started to leave. */
  private controller: Dispatcher.DispatchController | undefined;
  private hasTimedOut = false;
  private onLateAnswer: (() => void) | undefined;
  private status = 0;
  private headers: HttpHeaders = {};
  private readonly chunks: Buffer[] = [];

  constructor(
    private readonly request: HttpRequest,
    private readonly resolve: (answer: Answer) => void,
    private readonly reject: (error: NoAnswerError) => void,
  ) {
    const leftMs = Math.max(1, request.timeoutMs - request.spentMs);
    this.deadline = setTimeout(() => this.timeOut(), leftMs);
  }

  onRequestStart(controller: Dispatcher.DispatchController): void {
    // undici may put a request on a second socket when it gave up the first one itself.
    if (this.controller || this.hasTimedOut) controller.abort(new errors.SocketError('closed'));
    this.controller = controller;
  }

  onResponseStart(_: Dispatcher.DispatchController, status: number, headers: HttpHeaders): void {
    this.status = status;
    this.headers = headers;
    if (!this.mayStillRun) this.onLateAnswer?.();
  }

  onResponseData(_: Dispatcher.DispatchController, chunk: Buffer): void {
    if (!this.hasTimedOut) this.chunks.push(chunk);
  }

  onResponseEnd(): void {
    if (this.hasTimedOut) return;
    const writeEnded = this.endTry();
    const body = Buffer.concat(this.chunks.splice(0));
    this.resolve({ status: this.status, headers: this.headers, body, writeEnded });
  }

  onResponseError(_: Dispatcher.DispatchController, error: Error): void {
    if (this.hasTimedOut) return;
    this.reject(new NoAnswerError(error, this.controller !== undefined, this.endTry()));
  }

  /** A grid starts its answer only when it has finished. A proxy answers without knowing. */
  private get mayStillRun(): boolean {
    const isAnswered = this.status >= 200 && !isOutage(this.status);
    return this.request.isWrite && this.controller !== undefined && !isAnswered;
  }

  /** Where the line to a running write is lost, the write is given the time that any may take. */
  private endTry(): Promise<void> | undefined {
    clearTimeout(this.deadline);
    const tookMs = performance.now() - this.startedAt;
    this.request.spentMs += tookMs;
    if (!this.mayStillRun) return undefined;
    const leftMs = Math.max(0, this.request.timeoutMs - tookMs);
    return new Promise((resolve) => setTimeout(resolve, leftMs).unref());
  }

  private timeOut(): void {
    this.hasTimedOut = true;
    const cause =
      this.status < 200 ? new errors.HeadersTimeoutError() : new errors.BodyTimeoutError();
    const cut = (): void => this.controller?.abort(cause);
    const writeEnded = this.mayStillRun ? this.waitForLateAnswer().then(cut) : undefined;
    this.reject(new NoAnswerError(cause, this.controller !== undefined, writeEnded));
    if (!writeEnded) cut();
  }

  /** The line stays open, since only the grid's answer can tell that the write has ended. */
  private waitForLateAnswer(): Promise<void> {
    const { timeoutMs } = this.request;
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, longestWriteMs(timeoutMs) - timeoutMs).unref();
      this.onLateAnswer = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
