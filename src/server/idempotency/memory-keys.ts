import { LRUCache } from 'lru-cache';
import { GatewayError } from '../../wapi/gateway-error.js';
import { KEY_LIFE_MS, type Claim, type Earlier, type KeyStore } from './key-store.js';

export interface MemoryBounds {
  readonly keys: number;
  /** Less than `keys`, so that one caller cannot take the room of all. */
  readonly keysOfCaller: number;
  readonly resultBytes: number;
}

/** A key takes about 250 bytes. */
const BOUNDS: MemoryBounds = { keys: 250_000, keysOfCaller: 200_000, resultBytes: 64 * 2 ** 20 };

interface Kept {
  readonly caller: string;
  readonly fingerprint: string;
  readonly until: number;
  isDone: boolean;
}

/**
 * The keys of a gateway without Redis. To forget a key early would let its write run twice, so when
 * room runs out the oldest results go and their keys stay, and at last new keys are refused.
 */
export class MemoryKeys implements KeyStore {
  /** Oldest first. */
  private readonly keys = new Map<string, Kept>();
  private readonly countByCaller = new Map<string, number>();
  private readonly results: LRUCache<string, string>;

  constructor(private readonly bounds = BOUNDS) {
    this.results = new LRUCache({ maxSize: bounds.resultBytes });
  }

  claim({ name, caller, fingerprint }: Claim): Promise<Earlier | undefined> {
    this.forgetExpired();
    const kept = this.keys.get(name);
    if (kept) {
      const stage = kept.isDone ? 'done' : 'running';
      return Promise.resolve({
        fingerprint: kept.fingerprint,
        stage,
        result: this.results.get(name),
      });
    }
    const count = this.countByCaller.get(caller) ?? 0;
    if (count >= this.bounds.keysOfCaller || this.keys.size >= this.bounds.keys) {
      const message =
        'The gateway has no room for another Idempotency-Key, so nothing was sent. With REDIS_URL it keeps them in Redis.';
      return Promise.reject(new GatewayError('LIMIT_EXCEEDED', message, { retryAfterSeconds: 60 }));
    }
    this.keys.set(name, { caller, fingerprint, until: Date.now() + KEY_LIFE_MS, isDone: false });
    this.countByCaller.set(caller, count + 1);
    return Promise.resolve(undefined);
  }

  renew(): Promise<void> {
    return Promise.resolve();
  }

  beginWriting(): Promise<boolean> {
    return Promise.resolve(true);
  }

  finish({ name }: Claim, result: string | undefined): Promise<void> {
    const kept = this.keys.get(name);
    if (kept) kept.isDone = true;
    if (kept && result) this.results.set(name, result, { size: result.length });
    return Promise.resolve();
  }

  release({ name }: Claim): Promise<void> {
    const kept = this.keys.get(name);
    if (kept) this.forget(name, kept);
    return Promise.resolve();
  }

  private forgetExpired(): void {
    const now = Date.now();
    for (const [name, kept] of this.keys) {
      if (kept.until > now) return;
      this.forget(name, kept);
    }
  }

  private forget(name: string, { caller }: Kept): void {
    this.keys.delete(name);
    this.results.delete(name);
    const left = (this.countByCaller.get(caller) ?? 1) - 1;
    if (left > 0) this.countByCaller.set(caller, left);
    else this.countByCaller.delete(caller);
  }
}
