import { GatewayError } from '../gateway-error.js';
import { isOutage, NoAnswerError, type Answer } from '../transport/send-request.js';
import { CertificateError } from '../transport/tls-connector.js';

const FAILURES_BEFORE_PAUSE = 8;
const PAUSE_MS = 1000;
const SLOW_CALLS_BEFORE_CHECK = 4;
/** A check on a line that is dead must not keep us from seeing that the grid is back. */
const LONGEST_RECHECK_MS = 10_000;
const PROXY_TIMED_OUT = 504;

/** Makes a call that costs a sound grid next to nothing, outside the queue. */
export type CheckGrid = (timeoutMs: number) => Promise<Answer | undefined>;

export function isTimeout(outcome: unknown): boolean {
  return outcome instanceof NoAnswerError && outcome.timedOut;
}

/**
 * Fails calls at once while the grid is down or hangs.
 *
 * Calls that fail quickly speak for themselves: eight in a row pause all calls for a second. A
 * timeout does not, as it may be one caller's heavy search. So when several calls are slow and none
 * is answered, a trivial call decides. A library's breaker has only callers' calls to go by, and
 * would have everyone wait for a trial call that hangs.
 */
export class Breaker {
  private failures = 0;
  private pausedUntil = 0;
  /** The first call after a pause, which the others give a moment to fail. */
  private trial: Promise<unknown> | undefined;
  private slowCalls = 0;
  private checkStartedAt: number | undefined;
  private isHanging = false;
  private isStopped = false;

  constructor(
    private readonly timeoutMs: number,
    private readonly onHang: () => void,
  ) {}

  get isOpen(): boolean {
    return this.isHanging || Date.now() < this.pausedUntil;
  }

  /** `call` resolves to undefined when it has learnt nothing of the grid's health. */
  async run<Result extends Answer | undefined>(
    call: () => Promise<Result>,
    check: CheckGrid,
  ): Promise<Result> {
    if (this.trial) await this.trial;
    if (this.isOpen) throw failingFast();
    const outcome = this.watch(call, check);
    if (this.failures >= FAILURES_BEFORE_PAUSE) this.trial ??= this.holdOthersFor(outcome);
    return outcome;
  }

  stopChecking(): void {
    this.isStopped = true;
  }

  private async holdOthersFor(outcome: Promise<unknown>): Promise<void> {
    await Promise.race([outcome.catch(() => undefined), pause()]);
    this.trial = undefined;
  }

  private async watch<Result extends Answer | undefined>(
    call: () => Promise<Result>,
    check: CheckGrid,
  ): Promise<Result> {
    const slow = setTimeout(() => this.noteSlowCall(check), this.timeoutMs / 2);
    try {
      const answer = await call();
      if (answer?.status === PROXY_TIMED_OUT) this.noteSlowCall(check);
      else if (answer && isOutage(answer.status)) this.noteFailure();
      else if (answer) this.noteAnswer();
      return answer;
    } catch (error) {
      if (isTimeout(error)) this.noteTimeout();
      // A bad certificate is left out, so that every caller is told what to change.
      else if (error instanceof NoAnswerError && !(error.cause instanceof CertificateError)) {
        this.noteFailure();
      }
      throw error;
    } finally {
      clearTimeout(slow);
    }
  }

  private noteAnswer(): void {
    this.failures = this.slowCalls = 0;
    this.isHanging = false;
  }

  private noteFailure(): void {
    this.failures += 1;
    if (this.failures >= FAILURES_BEFORE_PAUSE) this.pausedUntil = Date.now() + PAUSE_MS;
  }

  private noteSlowCall(check: CheckGrid): void {
    this.slowCalls += 1;
    if (this.isInDoubt && this.checkStartedAt === undefined) void this.checkUntilAnswered(check);
  }

  /** Decides without waiting for the check's own timeout, or else the queue would be sent first. */
  private noteTimeout(): void {
    const checkedForMs = performance.now() - (this.checkStartedAt ?? Infinity);
    if (checkedForMs >= this.timeoutMs / 4) this.noteHang();
  }

  private get isInDoubt(): boolean {
    return this.slowCalls >= SLOW_CALLS_BEFORE_CHECK && !this.isStopped;
  }

  private noteHang(): void {
    if (!this.isInDoubt) return;
    this.isHanging = true;
    this.onHang();
  }

  private async checkUntilAnswered(check: CheckGrid): Promise<void> {
    this.checkStartedAt = performance.now();
    let timeoutMs = this.timeoutMs;
    while (this.isInDoubt && (await hangs(check, timeoutMs))) {
      this.noteHang();
      timeoutMs = Math.min(timeoutMs, LONGEST_RECHECK_MS);
      await pause();
    }
    this.checkStartedAt = undefined;
    this.slowCalls = 0;
    this.isHanging = false;
  }
}

function hangs(check: CheckGrid, timeoutMs: number): Promise<boolean> {
  return check(timeoutMs).then((answer) => answer?.status === PROXY_TIMED_OUT, isTimeout);
}

function pause(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, PAUSE_MS).unref());
}

export function failingFast(): GatewayError {
  return new GatewayError(
    'GRID_UNAVAILABLE',
    'The grid is unavailable: the last calls to it all failed, so this one was not sent.',
    { retryAfterSeconds: PAUSE_MS / 1000 },
  );
}
