import { errorResult, ResultStream } from '../../planning/live/result-stream.js';
import { GatewayError } from '../../wapi/gateway-error.js';
import type { Caller } from '../caller.js';
import type { Limits } from '../options/limits.js';
import type { OperationContext } from '../plugins/gateway-plugin.js';
import type { RequestState } from '../request-state.js';
import { CHARACTERS_A_SLOT, Slots, TOKENS_A_SLOT } from './slots.js';

/** How long a reader gets to take the end of its stream before the line is cut. */
export const FAREWELL_MS = 1000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export const TOKEN_EXPIRED = 'Your token has expired; subscribe again with a new one.';

export function shuttingDown(): GatewayError {
  const later = { retryAfterSeconds: 1 };
  return new GatewayError('GRID_UNAVAILABLE', 'The gateway is shutting down.', later);
}

/** Calls `listener` when the caller's token runs out. Gives the function that calls it off. */
export function onExpiry({ expiresAt }: Caller, listener: () => void): () => void {
  if (expiresAt === undefined) return () => undefined;
  const wait = (): NodeJS.Timeout =>
    setTimeout(
      () => (Date.now() < expiresAt ? void (timer = wait()) : listener()),
      Math.min(Math.max(expiresAt - Date.now(), 0), LONGEST_TIMER_MS),
    );
  let timer = wait();
  return () => clearTimeout(timer);
}

/** A subscription keeps its request in memory, so a count alone would let large ones fill it. */
function weightOf({ size, params, bodyLength }: RequestState, messageLength = 0): number {
  // A persisted text is not in the body, and padding is not in the parameters.
  const characters = Math.max(JSON.stringify(params).length, bodyLength, messageLength);
  return Math.ceil(Math.max((size?.tokens ?? 0) / TOKENS_A_SLOT, characters / CHARACTERS_A_SLOT));
}

/** The subscriptions that are open, whatever carries them, and all that ends one from outside. */
export class OpenStreams {
  private readonly streams = new Set<ResultStream>();
  private readonly slots: Slots;
  private isClosed = false;

  constructor(limits: Limits) {
    this.slots = new Slots('subscriptions', limits);
  }

  get count(): number {
    return this.slots.count;
  }

  open({ state, res, inProcess }: OperationContext): ResultStream {
    if (this.isClosed) throw shuttingDown();
    const { signal, entry } = state;
    const freeSlot = this.slots.take(entry.caller.name, weightOf(state, inProcess?.messageLength));
    const stream = new ResultStream();
    const end = (): void => stream.end();
    const forgetExpiry = onExpiry(entry.caller, () =>
      stream.end(errorResult(new GatewayError('UNAUTHENTICATED', TOKEN_EXPIRED))),
    );
    this.streams.add(stream);
    signal.addEventListener('abort', end);
    stream.onEnd(() => {
      this.streams.delete(stream);
      signal.removeEventListener('abort', end);
      forgetExpiry();
      freeSlot();
      // A reader who has stopped reading would keep the connection, and hold up a shutdown.
      if (!res || signal.aborted) return;
      setTimeout(
        () => res.headersSent && !res.writableFinished && res.destroy(),
        FAREWELL_MS,
      ).unref();
    });
    if (signal.aborted) end();
    return stream;
  }

  endAll(): void {
    for (const stream of this.streams) stream.end();
  }

  close(): void {
    this.isClosed = true;
    this.endAll();
  }
}
