import { LRUCache } from 'lru-cache';
import type { Read } from './read.js';

const REMEMBER_MS = 5 * 60_000;
const MAX_IDENTITIES = 1000;

/** Reads that a grid can be expected to treat alike inside `/request`. */
export function kindOf(read: Read): string {
  if (read.withInheritance) return `${read.wapiType} with inheritance`;
  if (read.id !== undefined) return `${read.wapiType} by ref`;
  const hasModifiers = read.search?.some(([key]) => /[!:~<>]$/.test(key));
  return hasModifiers ? `${read.wapiType} with modifiers` : read.wapiType;
}

/** What one login has been seen to get through `/request`. */
export class BatchSupport {
  private readonly kinds = new Map<string, boolean>();
  /** Whether the grid refuses `/request` itself. */
  refusesAll = false;

  refuses(read: Read): boolean {
    return this.refusesAll || this.kinds.get(kindOf(read)) === false;
  }

  isUntried(read: Read): boolean {
    return !this.refusesAll && !this.kinds.has(kindOf(read));
  }

  record(read: Read, works: boolean): void {
    this.kinds.set(kindOf(read), works);
  }
}

/** Keeps each login's `BatchSupport` for a while: permissions differ by user, and they change. */
export class BatchSupportCache {
  private readonly byIdentity = new LRUCache<string, BatchSupport>({
    max: MAX_IDENTITIES,
    ttl: REMEMBER_MS,
  });

  of(identity: string): BatchSupport {
    let support = this.byIdentity.get(identity);
    if (!support) this.byIdentity.set(identity, (support = new BatchSupport()));
    return support;
  }
}
