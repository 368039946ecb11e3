import { randomInt } from 'node:crypto';
import type { Change } from './store.js';
import type { Row } from './table.js';

/** The last change to one object. */
export interface LogEntry {
  /** Shared by the entries of one write. */
  readonly sequence: number;
  /** The entry's place among all others. */
  readonly position: number;
  /** The object as it is, or as it was when it was deleted. */
  readonly row: Row;
  readonly deletedAt: number | undefined;
  isOutdated: boolean;
}

/** The entries of one type, in sequence. */
class TypeLog {
  /** The sequence number of the newest deletion that has been forgotten. */
  purgedUpTo = 0;
  private entries: LogEntry[] = [];
  private readonly current = new Map<number, LogEntry>();

  add(entry: LogEntry): void {
    this.drop(entry.row);
    this.entries.push(entry);
    this.current.set(entry.row.order, entry);
  }

  drop({ order }: Row): void {
    const entry = this.current.get(order);
    if (!entry) return;
    entry.isOutdated = true;
    this.current.delete(order);
    if (this.entries.length > 2 * this.current.size) {
      this.entries = this.entries.filter(({ isOutdated }) => !isOutdated);
    }
  }

  after(sequence: number, limit: number, isWanted: (entry: LogEntry) => boolean): LogEntry[] {
    const { entries } = this;
    let [low, high] = [0, entries.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((entries[middle]?.sequence ?? Infinity) <= sequence) low = middle + 1;
      else high = middle;
    }
    const found: LogEntry[] = [];
    for (let at = low; at < entries.length && found.length < limit; at++) {
      const entry = entries[at];
      if (entry && !entry.isOutdated && isWanted(entry)) found.push(entry);
    }
    return found;
  }
}

/** The grid keeps no trace of the records that go with a zone or a view, nor of such leases. */
function isReported({ type }: Row, deletedParent: string | undefined): boolean {
  if (deletedParent === undefined) return true;
  return type !== 'lease' && !(type.startsWith('record:') && /^zone_|view$/.test(deletedParent));
}

/** What `db_objects` reads: for each object, the write that last changed it. */
export class ChangeLog {
  databaseId = randomInt(1e9, 4e9);
  isOn = false;
  private sequence = 0;
  private position = 0;
  /** The sequence number at which the log last began. */
  private startedAt = 0;
  private readonly logs = new Map<string, TypeLog>();
  /** Oldest first. */
  private readonly deletions = new Set<LogEntry>();

  /** Begins with the objects that exist, as if each had been written by itself. */
  start(rows: Iterable<Row>): void {
    this.isOn = true;
    this.startedAt = this.sequence;
    for (const added of rows)
      this.record([{ added, removed: undefined, deletedParent: undefined }]);
  }

  stop(): void {
    this.isOn = false;
    this.sequence++;
    this.logs.clear();
    this.deletions.clear();
  }

  changeDatabaseId(): void {
    this.databaseId++;
  }

  record(changes: readonly Change[]): void {
    if (!this.isOn) return;
    const sequence = ++this.sequence;
    for (const { added, removed, deletedParent } of changes) {
      const row = added ?? removed;
      if (!row) continue;
      const log = this.logOf(row.type);
      if (!added && !isReported(row, deletedParent)) {
        log.drop(row);
        continue;
      }
      const deletedAt = added ? undefined : Date.now();
      const entry = { sequence, position: this.position++, row, deletedAt, isOutdated: false };
      log.add(entry);
      if (!added) this.deletions.add(entry);
    }
  }

  /** Forgets the oldest deletions, until the rest are within both limits. */
  purge(most: number, longestMs: number): void {
    for (const entry of this.deletions) {
      const isRecent = Date.now() - (entry.deletedAt ?? 0) < longestMs;
      if (isRecent && this.deletions.size <= most) return;
      this.deletions.delete(entry);
      const log = this.logOf(entry.row.type);
      log.drop(entry.row);
      log.purgedUpTo = entry.sequence;
    }
  }

  /** Whether some deletion of these types that came after this write is no longer known. */
  isTooOld(types: readonly string[], sequence: number): boolean {
    return (
      sequence < this.startedAt || types.some((type) => sequence < this.logOf(type).purgedUpTo)
    );
  }

  after(
    types: readonly string[],
    sequence: number,
    limit: number,
    isWanted: (entry: LogEntry) => boolean,
  ): LogEntry[] {
    return types
      .flatMap((type) => this.logOf(type).after(sequence, limit, isWanted))
      .sort((a, b) => a.position - b.position)
      .slice(0, limit);
  }

  private logOf(type: string): TypeLog {
    let log = this.logs.get(type);
    if (!log) this.logs.set(type, (log = new TypeLog()));
    return log;
  }
}
