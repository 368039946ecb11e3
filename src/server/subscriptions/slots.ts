import { HttpRefusal } from '../errors/http-refusal.js';
import type { Limits } from '../options/limits.js';

const RETRY_AFTER_SECONDS = 5;

/** So much of a request takes about as much memory as a whole small subscription does. */
export const TOKENS_A_SLOT = 250;
export const CHARACTERS_A_SLOT = 8000;

/** Counts what callers hold open, and caps it for each of them and for all. */
export class Slots {
  count = 0;
  private weight = 0;
  private readonly byCaller = new Map<string, number>();

  constructor(
    private readonly what: 'subscriptions' | 'WebSockets',
    private readonly limits: Limits,
  ) {}

  /** Gives the function that frees the slot, which must be called once. A large one counts as several. */
  take(caller: string, size = 1): () => void {
    const { maxSubscriptions: forAll, maxSubscriptionsPerCaller: forOne } = this.limits;
    const later = { retryAfterSeconds: RETRY_AFTER_SECONDS };
    // However large, it is let in where nothing else is open.
    const weight = Math.min(size, forOne, forAll);
    const note = size > 1 ? ` A large one counts as several, and this one as ${size}.` : '';
    if ((this.byCaller.get(caller) ?? 0) + weight > forOne) {
      const message = `You may have ${forOne} ${this.what} open (MAX_SUBSCRIPTIONS_PER_CALLER); close one first.${note}`;
      throw new HttpRefusal(429, 'LIMIT_EXCEEDED', message, later);
    }
    if (this.weight + weight > forAll) {
      const message = `The gateway may have ${forAll} ${this.what} open (MAX_SUBSCRIPTIONS); try again later.${note}`;
      throw new HttpRefusal(503, 'LIMIT_EXCEEDED', message, later);
    }
    this.add(caller, weight);
    return () => this.add(caller, -weight);
  }

  private add(caller: string, change: number): void {
    const held = (this.byCaller.get(caller) ?? 0) + change;
    if (held > 0) this.byCaller.set(caller, held);
    else this.byCaller.delete(caller);
    this.weight += change;
    this.count += Math.sign(change);
  }
}
