import { HttpRefusal } from '../errors/http-refusal.js';
import type { Limits } from '../options/limits.js';

const RETRY_AFTER_SECONDS = 5;

/** Counts what callers hold open, and caps it for each of them and for all. */
export class Slots {
  count = 0;
  private readonly byCaller = new Map<string, number>();

  constructor(
    private readonly what: 'subscriptions' | 'WebSockets',
    private readonly limits: Limits,
  ) {}

  /** Gives the function that frees the slot, which must be called once. */
  take(caller: string): () => void {
    const { maxSubscriptions: forAll, maxSubscriptionsPerCaller: forOne } = this.limits;
    const later = { retryAfterSeconds: RETRY_AFTER_SECONDS };
    if ((this.byCaller.get(caller) ?? 0) >= forOne) {
      const message = `You have ${forOne} ${this.what} open (MAX_SUBSCRIPTIONS_PER_CALLER); close one first.`;
      throw new HttpRefusal(429, 'LIMIT_EXCEEDED', message, later);
    }
    if (this.count >= forAll) {
      const message = `The gateway has ${forAll} ${this.what} open (MAX_SUBSCRIPTIONS); try again later.`;
      throw new HttpRefusal(503, 'LIMIT_EXCEEDED', message, later);
    }
    this.add(caller, 1);
    return () => this.add(caller, -1);
  }

  private add(caller: string, change: number): void {
    const held = (this.byCaller.get(caller) ?? 0) + change;
    if (held > 0) this.byCaller.set(caller, held);
    else this.byCaller.delete(caller);
    this.count += change;
  }
}
