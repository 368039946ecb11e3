import { type ExecutionResult, GraphQLError } from 'graphql';
import { toError } from '../../wapi/gateway-error.js';

const DONE = { done: true, value: undefined } as const;

export function errorResult(error: unknown): ExecutionResult {
  const originalError = toError(error);
  return { errors: [new GraphQLError(originalError.message, { originalError })] };
}

/**
 * The results of one subscription. It asks for a result only while its reader waits for one, so a
 * slow reader makes nothing pile up. A generator would not do: it cannot be ended while it waits.
 */
export class ResultStream implements AsyncIterableIterator<ExecutionResult> {
  /** Called when the reader starts to wait; `send` or `end` is the reply. */
  onWanted: () => void = () => undefined;
  private readonly ending = new AbortController();
  private readonly readers: ((step: IteratorResult<ExecutionResult>) => void)[] = [];
  private lastResult: ExecutionResult | undefined;

  /** Aborted when the stream has ended, from either side. */
  get signal(): AbortSignal {
    return this.ending.signal;
  }

  get isWanted(): boolean {
    return this.readers.length > 0;
  }

  /** Calls `listener` once, and at once if the stream has ended. */
  onEnd(listener: () => void): void {
    if (this.signal.aborted) listener();
    else this.signal.addEventListener('abort', listener, { once: true });
  }

  send(value: ExecutionResult): void {
    this.readers.shift()?.({ done: false, value });
    if (this.isWanted) this.onWanted();
  }

  end(lastResult?: ExecutionResult): void {
    if (this.signal.aborted) return;
    this.lastResult = lastResult;
    this.ending.abort();
    for (const reader of this.readers.splice(0)) reader(this.takeLast());
  }

  next(): Promise<IteratorResult<ExecutionResult>> {
    if (this.signal.aborted) return Promise.resolve(this.takeLast());
    return new Promise((reader) => {
      if (this.readers.push(reader) === 1) this.onWanted();
    });
  }

  return(): Promise<IteratorResult<ExecutionResult>> {
    this.end();
    return Promise.resolve(DONE);
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  private takeLast(): IteratorResult<ExecutionResult> {
    const value = this.lastResult;
    this.lastResult = undefined;
    return value ? { done: false, value } : DONE;
  }
}
