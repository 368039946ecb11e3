import type { Model, ObjectModel } from '../model/model.js';
import { BatchSupportCache } from '../wapi/batching/batch-support.js';
import type { Outcome } from '../wapi/batching/batch-sender.js';
import { type GridPage, type Read, readKey } from '../wapi/batching/read.js';
import { Reader } from '../wapi/batching/reader.js';
import type { JsonObject } from '../wapi/json.js';
import { authorize, isAllowed, type Right } from './authorize.js';
import { Budget } from './budget.js';
import type { OperationOptions } from './operation.js';
import type { Pacer } from './pacer.js';
import { ScanStore } from './reads/scan-store.js';

/** What GraphQL builds in some milliseconds. */
const VALUES_A_STEP = 25_000;

/** What is selected of an object, by what that costs of `MAX_VALUES`. */
interface Weighed {
  readonly weight: number;
}

const supportByModel = new WeakMap<Model, BatchSupportCache>();

/** A `Reader`, or something that stands in front of one. */
export type Reads = Pick<Reader, keyof Reader>;

/** What several operations may have in common. A reader is for those of one grid login only. */
export interface SharedParts {
  readonly reader?: Reads | undefined;
  readonly budget?: Budget | undefined;
}

/** What the gateway scanned of one type, for the trace. */
export interface ScanReport {
  readonly type: string;
  readonly rowsRead: number;
  readonly rowsKept: number;
}

/** Without a `budget`, only the operations that use the reader limit what it reads. */
export function createReader(
  model: Model,
  { connection, limits }: Pick<OperationOptions, 'connection' | 'limits'>,
  pacer: Pacer,
  budget?: Budget,
): Reader {
  let support = supportByModel.get(model);
  if (!support) supportByModel.set(model, (support = new BatchSupportCache()));
  return new Reader({
    connection,
    support: support.of(connection.identity),
    batchSize: limits.batchSize,
    scheduleBatch: pacer.whenIdle,
    countReads: () => budget?.check(),
    countRows: (rows) => budget?.spendFetchedRows(rows),
  });
}

/** One GraphQL operation as it runs: its caller's rights, its reads and what they have cost. */
export class RunningOperation {
  readonly budget: Budget;
  readonly reader: Reads;
  private readonly paidReads = new Set<string>();
  private readonly reports = new Map<string, ScanReport>();
  private unsharedScans: ScanStore | undefined;
  private oldestScan: number | undefined;

  /** Another operation can be given as `shared`, to use its reader and its budget. */
  constructor(
    readonly model: Model,
    readonly options: OperationOptions,
    shared: SharedParts = {},
  ) {
    this.budget = shared.budget ?? new Budget(options.limits);
    this.reader = shared.reader ?? createReader(model, options, this.budget.pacer, this.budget);
  }

  /** An operation with the same reader and budget. `options` may not change the grid login. */
  fork(options: Partial<OperationOptions> = {}): RunningOperation {
    return new RunningOperation(this.model, { ...this.options, ...options }, this);
  }

  get scans(): ScanStore {
    return this.options.scans ?? this.ownScans;
  }

  /** For scans that no other operation may use. */
  get ownScans(): ScanStore {
    return (this.unsharedScans ??= new ScanStore());
  }

  /** What goes into the `extensions` of every answer. */
  get extensions(): Record<string, unknown> | undefined {
    if (this.oldestScan === undefined) return undefined;
    return { cached: { age: Math.max(0, Math.floor((Date.now() - this.oldestScan) / 1000)) } };
  }

  get scanReports(): readonly ScanReport[] {
    return [...this.reports.values()];
  }

  may(right: Right, wapiType: string): boolean {
    return isAllowed(this.model, this.options.access, right, wapiType);
  }

  authorize(right: Right, wapiType: string): void {
    authorize(this.model, this.options.access, right, wapiType);
  }

  /** The model of a type that the caller may read; undefined if the grid did not describe it. */
  readableObject(wapiType: string): ObjectModel | undefined {
    this.authorize('read', wapiType);
    return this.model.objects.get(wapiType);
  }

  /** For one of many pieces of work that would otherwise all run without a pause. */
  inTurn<Result>(step: () => Result | Promise<Result>): Promise<Result> {
    return this.budget.pacer.turn().then(step);
  }

  /** Hands GraphQL a list a part at a time, if building it all at once would take long. */
  inParts<Entry>(
    entries: readonly Entry[],
    { weight }: Weighed,
  ): readonly (Entry | Promise<Entry>)[] {
    const size = Math.ceil(VALUES_A_STEP / Math.max(weight, 1));
    if (entries.length <= size) return entries;
    let turn: Promise<void> | undefined;
    return entries.map((entry, index) => {
      // One that is a promise already gets its turn with its read, and must be handled at once.
      if (index < size || entry instanceof Promise) return entry;
      if (!turn || index % size === 0) turn = this.budget.pacer.turn();
      return turn.then(() => entry);
    });
  }

  async read(read: Read): Promise<readonly JsonObject[]> {
    this.payFor(read);
    const rows = await this.budget.pacer.after(this.reader.read(read));
    // Counted at each use: one cached read can fill the answer a thousand times over.
    if (!read.isScan) this.budget.spendRows(rows.length);
    return rows;
  }

  /** The rows of a page, by their refs. They cost one read, as the page does in any other list. */
  async readTogether(reads: readonly Read[]): Promise<Outcome[]> {
    if (reads.length === 0) return [];
    this.budget.spendReads(1);
    return this.budget.pacer.after(this.reader.readTogether(reads));
  }

  /** Pages are not kept, so the caller counts the rows that it takes from them. */
  async readPage(read: Read, pageId: string | undefined): Promise<GridPage> {
    this.budget.spendReads(1);
    return this.budget.pacer.after(this.reader.readPage(read, pageId));
  }

  /** Charges for objects before they are handed to GraphQL, which builds each selected field. */
  deliver(rows: number, selection: Weighed): void {
    this.budget.spendValues(rows * selection.weight);
  }

  reportScan(type: string, rowsRead: number, rowsKept: number): void {
    const before = this.reports.get(type) ?? { rowsRead: 0, rowsKept: 0 };
    this.reports.set(type, {
      type,
      rowsRead: before.rowsRead + rowsRead,
      rowsKept: before.rowsKept + rowsKept,
    });
  }

  /** Notes when a scan that `@cached` allowed began. */
  reportAge(startedAt: number): void {
    this.oldestScan = Math.min(this.oldestScan ?? startedAt, startedAt);
  }

  /** After a write, nothing that was read before it may answer a later read. */
  forgetReads(): void {
    this.reader.forget();
    this.paidReads.clear();
    this.unsharedScans?.forget();
  }

  private payFor(read: Read): void {
    const key = readKey(read);
    if (this.paidReads.has(key)) {
      this.budget.spendRepeatedRead();
    } else {
      this.budget.spendReads(1);
      this.paidReads.add(key);
    }
  }
}
