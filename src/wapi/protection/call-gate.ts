import { circuitBreaker, ConsecutiveBreaker, handleType, isBrokenCircuitError } from 'cockatiel';
import { CallQueue, type Ticket } from './call-queue.js';
import { NoAnswerError, type Answer } from '../transport/exchange.js';
import { GatewayError } from '../gateway-error.js';
import { hungUp, overloaded } from '../transport/failures.js';
import type { GridLimits } from '../options.js';
import type { Permits, Release } from './permits.js';
import { isOutage } from '../transport/read-answer.js';
import { CertificateError } from '../transport/tls-connector.js';

const FAILURES_BEFORE_PAUSE = 8;
const PAUSE_MS = 1000;

/** Decides when a call may go to the grid: in its turn, under the cap, and not to a dead grid. */
export class CallGate {
  readonly queue: CallQueue;
  private pausedUntil = 0;
  private readonly breaker = circuitBreaker(
    // A bad certificate is left out, so that every caller is told what to change.
    handleType(NoAnswerError, (error) => !(error.cause instanceof CertificateError)).orWhenResult(
      isOutageAnswer,
    ),
    { breaker: new ConsecutiveBreaker(FAILURES_BEFORE_PAUSE), halfOpenAfter: PAUSE_MS },
  );

  constructor(
    private readonly limits: GridLimits,
    private readonly shared: Permits | undefined,
  ) {
    this.queue = new CallQueue(limits.concurrency, limits.queueSize);
    this.breaker.onBreak(() => (this.pausedUntil = Date.now() + PAUSE_MS));
  }

  get isPaused(): boolean {
    return Date.now() < this.pausedUntil;
  }

  /**
   * A call that has left runs to its end even if its caller hangs up: the grid would go on working
   * on it, and to free its slot early would let the grid see more calls than the cap.
   */
  async pass<Result extends Answer | undefined>(
    ticket: Ticket,
    call: () => Promise<Result>,
  ): Promise<Result> {
    if (this.isPaused) throw failingFast();
    const turn = this.queue.enter(ticket);
    if (turn) await turn;
    let releaseShared: Release | undefined;
    try {
      if (this.shared && !ticket.signal?.aborted) {
        releaseShared = await this.acquireShared(this.shared);
      }
      if (ticket.signal?.aborted) throw hungUp();
      return await this.breaker.execute(call);
    } catch (error) {
      throw isBrokenCircuitError(error) ? failingFast() : error;
    } finally {
      releaseShared?.();
      this.queue.leave(ticket);
    }
  }

  /** While the shared store is away, this replica's own cap has to do. */
  private async acquireShared(shared: Permits): Promise<Release | undefined> {
    const { concurrency, timeoutMs } = this.limits;
    let release: Release | undefined;
    try {
      release = await shared.acquire(
        { name: 'calls', size: concurrency },
        AbortSignal.timeout(timeoutMs),
      );
    } catch {
      return undefined;
    }
    if (release) return release;
    throw overloaded(
      `Other replicas kept all ${concurrency} calls to the grid (WAPI_CONCURRENCY) busy: try again shortly.`,
    );
  }
}

function isOutageAnswer(result: unknown): boolean {
  if (typeof result !== 'object' || result === null || !('status' in result)) return false;
  return typeof result.status === 'number' && isOutage(result.status);
}

function failingFast(): GatewayError {
  return new GatewayError(
    'GRID_UNAVAILABLE',
    'The grid is unavailable: the last calls to it all failed, so this one was not sent.',
    { retryAfterSeconds: PAUSE_MS / 1000 },
  );
}
