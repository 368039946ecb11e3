import { GatewayError } from '../../wapi/gateway-error.js';
import type { KeptScan, ScanKeeper } from './kept-scan.js';

export const DEFAULT_SCAN_MEMORY_MB = 128;
/** No scan is kept for longer, whatever `@cached` allows. */
export const MAX_SCAN_AGE_SECONDS = 3600;

/** Short scans are many and cheap to repeat, so they have a bound of their own, and go first. */
const MAX_SHORT_SCANS = 1000;
const MAX_SCANS_OF_A_LIST = 8;
const MAX_WALKS = 1000;
const BYTES_OF_EMPTY_SCAN = 2000;

interface Entry {
  readonly list: string;
  /** What the scan's plan takes, while it has one. */
  readonly planBytes: number;
  bytes: number;
}

/**
 * The scans of one replica, running and finished, within one budget of memory. A list's key names
 * its grid login, so nothing that one login read reaches another.
 */
export class ScanStore implements ScanKeeper {
  /** Each in the order of use, the least recent first. */
  private readonly short = new Map<KeptScan, Entry>();
  private readonly long = new Map<KeptScan, Entry>();
  /** The scans that may be used, the newest first. */
  private readonly byList = new Map<string, KeptScan[]>();
  private usedBytes = 0;

  constructor(private readonly maxBytes = DEFAULT_SCAN_MEMORY_MB * 2 ** 20) {}

  get bytes(): number {
    return this.usedBytes;
  }

  /** Of the scans that will do, one that is complete spares the wait for a newer one. */
  find(list: string, willDo: (scan: KeptScan) => boolean): KeptScan | undefined {
    const usable = this.byList.get(list)?.filter((scan) => !isTooOld(scan) && willDo(scan)) ?? [];
    const found = usable.find((scan) => scan.isComplete) ?? usable[0];
    if (found) this.touch(found);
    return found;
  }

  add(list: string, scan: KeptScan, planBytes: number): void {
    const older = this.byList.get(list) ?? [];
    for (const walk of older.flatMap(({ walks }) => [...walks]).slice(0, MAX_WALKS)) {
      scan.walks.add(walk);
    }
    this.byList.set(list, [scan, ...older]);
    this.short.set(scan, { list, planBytes, bytes: 0 });
    scan.keeper = this;
  }

  /** Called after every write, so that no later page or count misses it. */
  forget(): void {
    this.byList.clear();
    for (const scan of this.all()) if (!scan.isRunning) this.drop(scan);
  }

  grew(scan: KeptScan): void {
    const entry = this.touch(scan);
    if (!entry) return;
    const bytes = BYTES_OF_EMPTY_SCAN + scan.bytes + (scan.isComplete ? 0 : entry.planBytes);
    this.usedBytes += bytes - entry.bytes;
    entry.bytes = bytes;
    for (const other of this.all()) {
      if (this.usedBytes <= this.maxBytes) return;
      if (!other.isRunning) this.drop(other);
    }
    if (this.usedBytes <= this.maxBytes) return;
    throw new GatewayError(
      'LIMIT_EXCEEDED',
      `The scans under way need more than ${Math.round(this.maxBytes / 2 ** 20)} MB (SCAN_MEMORY_MB); add a term that the grid can search for, or try again when other scans have ended.`,
    );
  }

  stopped(scan: KeptScan): void {
    const entry = this.long.get(scan) ?? this.short.get(scan);
    const ofList = (entry && this.byList.get(entry.list)) ?? [];
    if (scan.hasFailed || !ofList.includes(scan) || entry?.bytes === 0) {
      this.drop(scan);
      return;
    }

    const older = ofList.slice(ofList.indexOf(scan) + 1);
    const replaced = older.filter(
      (other, index) =>
        index >= MAX_SCANS_OF_A_LIST - 1 ||
        ((scan.length >= other.length || scan.isComplete) && scan.keepsAllOf(other)),
    );
    const [leastUsed] = this.short.size > MAX_SHORT_SCANS ? this.short.keys() : [];
    const expired = [...this.long.keys()].filter(isTooOld);
    for (const other of [...replaced, ...expired, leastUsed]) {
      if (other && !other.isRunning) this.drop(other);
    }
  }

  private *all(): Generator<KeptScan> {
    yield* this.short.keys();
    yield* this.long.keys();
  }

  private touch(scan: KeptScan): Entry | undefined {
    const entry = this.long.get(scan) ?? this.short.get(scan);
    if (!entry) return undefined;
    this.short.delete(scan);
    this.long.delete(scan);
    (scan.isLong ? this.long : this.short).set(scan, entry);
    return entry;
  }

  private drop(scan: KeptScan): void {
    const entry = this.long.get(scan) ?? this.short.get(scan);
    if (!entry) return;
    this.short.delete(scan);
    this.long.delete(scan);
    this.usedBytes -= entry.bytes;
    const others = this.byList.get(entry.list)?.filter((other) => other !== scan) ?? [];
    if (others.length > 0) this.byList.set(entry.list, others);
    else this.byList.delete(entry.list);
  }
}

function isTooOld({ startedAt }: KeptScan): boolean {
  return Date.now() - startedAt > MAX_SCAN_AGE_SECONDS * 1000;
}
