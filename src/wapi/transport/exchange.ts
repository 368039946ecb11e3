import { errors, type Dispatcher } from 'undici';
import type { HttpMethod } from '../connection.js';

export type HttpHeaders = Readonly<Record<string, string | string[] | undefined>>;

export interface HttpRequest {
  readonly method: HttpMethod;
  /** The path and the encoded query. */
  readonly target: string;
  readonly json: string | undefined;
  readonly timeoutMs: number;
}

export interface Answer {
  readonly status: number;
  readonly headers: HttpHeaders;
  /** As text it would fill the heap for as long as the promises that passed it on are there. */
  readonly body: Buffer;
}

/** No whole answer came. */
export class NoAnswerError extends Error {
  override readonly name = 'NoAnswerError';

  constructor(
    override readonly cause: Error,
    /** False only when not one byte of the request left. */
    readonly mayHaveArrived: boolean,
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

/**
 * Sends a request once and reads its whole answer. It uses undici's lowest interface, since only
 * that tells the moment at which a request starts to leave.
 */
export function exchange(
  dispatcher: Dispatcher,
  request: HttpRequest,
  /** Names and values in turn. */
  loginHeaders: readonly string[],
): Promise<Answer> {
  const headers = [...loginHeaders, 'accept', 'application/json'];
  if (request.json !== undefined) headers.push('content-type', 'application/json');
  return new Promise((resolve, reject) => {
    dispatcher.dispatch(
      {
        method: request.method,
        path: request.target,
        headers,
        body: request.json,
        headersTimeout: request.timeoutMs,
        bodyTimeout: request.timeoutMs,
      },
      new AnswerReader(request.timeoutMs, resolve, reject),
    );
  });
}

class AnswerReader implements Dispatcher.DispatchHandler {
  private startedAt: number | undefined;
  private status = 0;
  private headers: HttpHeaders = {};
  private readonly chunks: Buffer[] = [];

  constructor(
    private readonly timeoutMs: number,
    private readonly resolve: (answer: Answer) => void,
    private readonly reject: (error: NoAnswerError) => void,
  ) {}

  onRequestStart(controller: Dispatcher.DispatchController): void {
    // undici may put a request on a second socket when it gave up the first one itself.
    if (this.startedAt !== undefined) controller.abort(new errors.SocketError('closed'));
    this.startedAt = performance.now();
  }

  onResponseStart(_: Dispatcher.DispatchController, status: number, headers: HttpHeaders): void {
    this.status = status;
    this.headers = headers;
  }

  onResponseData(controller: Dispatcher.DispatchController, chunk: Buffer): void {
    this.chunks.push(chunk);
    // undici times only the gaps, so a body that trickles would never time out.
    if (this.chunks.length > 1 && performance.now() - (this.startedAt ?? 0) > this.timeoutMs) {
      controller.abort(new errors.BodyTimeoutError());
    }
  }

  onResponseEnd(): void {
    const body = Buffer.concat(this.chunks.splice(0));
    this.resolve({ status: this.status, headers: this.headers, body });
  }

  onResponseError(_: Dispatcher.DispatchController, error: Error): void {
    this.reject(new NoAnswerError(error, this.startedAt !== undefined));
  }
}
