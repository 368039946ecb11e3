import type { Pausable } from '../../model/pausable.js';
import { createHash } from 'node:crypto';
import { toError } from '../../wapi/gateway-error.js';
import type { JsonObject } from '../../wapi/json.js';
import { refIn } from '../../wapi/ref.js';
import type { Budget } from '../budget.js';
import { HEAD_SIZE, type Scan, type ScannedRows, type ScanSource } from './scan.js';
import { type SortColumn, sortRows } from './sorting.js';
import type { Scalar, Subject } from './subject.js';

/** How many orders of one scan are remembered. */
const MAX_ORDERS = 4;
const SORTING_COST = 40;
/** A column with few values, such as a view's name, holds each of them once. */
const MAX_SHARED_VALUES = 1000;

// What V8 takes, in bytes. Text that is not Latin-1 takes a byte more for each character.
const SLOT_BYTES = 8;
const TEXT_BYTES = 24;
const HELD_BYTES = 300;

type Cell = Scalar | readonly Scalar[] | undefined;

/** What is kept of each match. */
export interface Keeping {
  readonly columns: readonly Subject[];
  /** A count needs none. */
  readonly refs: boolean;
  /** Set to keep the rows whole, with these fields, where they cannot be read again by ref. */
  readonly rowFields: readonly string[] | undefined;
}

/** Told when a scan's size or use has changed. `grew` throws to stop it. */
export interface ScanKeeper {
  grew(scan: KeptScan): void;
  stopped(scan: KeptScan): void;
}

/**
 * The matches of a list so far, as columns of just what it is sorted and counted by.
 *
 * It has no life of its own: it reads while some operation waits in `readUntil`, with that
 * operation's connection. So it stops when nobody waits, and a later page can take it further.
 */
export class KeptScan {
  readonly startedAt = Date.now();
  /** When it last read. */
  endedAt = this.startedAt;
  length = 0;
  readonly refs: string[] = [];
  readonly rows: JsonObject[] = [];
  /** Where each branch that has been reached begins. */
  readonly branchStarts: number[] = [];
  /** The walks, from a first page on, that began with this scan or before it. */
  readonly walks = new Set<string>();
  /** Whether it has read without a break since it started. */
  isFresh = true;
  /** Whether it took more than a first read. */
  isLong = false;
  hasFailed = false;
  keeper: ScanKeeper | undefined;

  private scan: Scan | undefined;
  private keptBytes = 0;
  private waiting = 0;
  private reading: { readonly source: ScanSource; readonly done: Promise<void> } | undefined;
  private readonly columns = new Map<string, { cells: Cell[]; shared: Map<string, string> }>();
  private readonly orders = new Map<string, Promise<Uint32Array>>();
  private readonly content = createHash('sha1');

  constructor(
    scan: Scan,
    private readonly keeping: Keeping,
  ) {
    this.scan = scan.isDone ? undefined : scan;
    for (const { key } of keeping.columns) this.columns.set(key, { cells: [], shared: new Map() });
  }

  get isComplete(): boolean {
    return this.scan === undefined;
  }

  get isRunning(): boolean {
    return this.waiting > 0;
  }

  get bytes(): number {
    return this.keptBytes + (this.scan?.held ?? 0) * HELD_BYTES;
  }

  get hasRows(): boolean {
    return this.keeping.rowFields !== undefined;
  }

  /** Whether it keeps all that another scan of the same list would. */
  covers({ columns, refs, rowFields }: Keeping): boolean {
    const own = this.keeping;
    return (
      columns.every(({ key }) => this.columns.has(key)) &&
      (own.refs || !refs) &&
      (rowFields?.every((name) => own.rowFields?.includes(name)) ?? true) &&
      (this.hasRows || rowFields === undefined)
    );
  }

  keepsAllOf(other: KeptScan): boolean {
    return this.covers(other.keeping);
  }

  async readUntil(source: ScanSource, isEnough: () => boolean = () => false): Promise<void> {
    this.waiting++;
    try {
      while (this.scan && !isEnough()) {
        const reading = (this.reading ??= { source, done: this.read(this.scan, source) });
        await reading.done.catch((error: unknown) => {
          // What ends the operation that was reading, such as a hang-up, does not end the others.
          if (reading.source === source || this.hasFailed) throw toError(error);
        });
      }
    } finally {
      if (--this.waiting === 0) {
        this.isFresh = false;
        this.keeper?.stopped(this);
      }
    }
  }

  valuesAt({ key }: Subject, row: number): readonly Scalar[] {
    const cell = this.columns.get(key)?.cells[row];
    return typeof cell === 'object' ? cell : cell === undefined ? [] : [cell];
  }

  /** The rows of a complete scan in an order, which is worked out once for each `key`. */
  order(key: string, columns: readonly SortColumn[], budget: Budget): Promise<Uint32Array> {
    if (!this.orders.has(key)) budget.spendWork(this.length * SORTING_COST);
    const order = this.orders.get(key) ?? budget.pacer.run(sortRows(this.length, columns));
    this.orders.delete(key);
    this.orders.set(key, order);
    const [oldest = key] = this.orders.keys();
    if (this.orders.size > MAX_ORDERS) this.orders.delete(oldest);
    return order;
  }

  /** Names a walk by the data that it began with, so that equal lists give equal cursors. */
  beginWalk(): string {
    const walk = this.content.copy().digest('base64url').slice(0, 8);
    this.walks.add(walk);
    return walk;
  }

  private async read(scan: Scan, source: ScanSource): Promise<void> {
    const { budget, options } = source;
    try {
      const parts = await scan.next(source);
      await budget.pacer.run(this.add(parts));
      this.isLong = scan.rowsRead >= HEAD_SIZE;
      if (scan.isDone) this.scan = undefined;
      this.endedAt = Date.now();
      this.keeper?.grew(this);
    } catch (error) {
      this.hasFailed = !budget.isSpent && !options.signal?.aborted;
      throw error;
    } finally {
      this.reading = undefined;
    }
  }

  private *add(parts: readonly ScannedRows[]): Pausable<void> {
    const { columns, refs, rowFields } = this.keeping;
    for (const { branch, rows } of parts) {
      this.branchStarts[branch] ??= this.length;
      if (refs) {
        const added = rows.map((row) => refIn(row) ?? '');
        const text = added.join();
        this.refs.push(...added);
        this.content.update(text);
        this.keptBytes += text.length + rows.length * (TEXT_BYTES + SLOT_BYTES + 4 * MAX_ORDERS);
      }
      if (rowFields) {
        this.rows.push(...rows);
        // Only a kept scan's size is of interest, and measuring it costs as much as parsing did.
        if (this.keeper) this.keptBytes += 2 * JSON.stringify(rows).length;
      }
      for (const subject of columns) this.addCells(subject, rows);
      this.length += rows.length;
      yield;
    }
  }

  private addCells(subject: Subject, rows: readonly JsonObject[]): void {
    const column = this.columns.get(subject.key);
    if (!column) return;
    const { cells, shared } = column;
    const kept = (value: Scalar): Scalar => {
      const known = typeof value === 'string' ? shared.get(value) : value;
      if (known !== undefined || typeof value !== 'string') return known ?? value;
      if (shared.size < MAX_SHARED_VALUES) shared.set(value, value);
      this.keptBytes += TEXT_BYTES + value.length;
      return value;
    };
    const added = rows.map((row): Cell => {
      const values = subject.valuesIn(row).map(kept);
      if (values.length <= 1) return values[0];
      this.keptBytes += (4 + values.length) * SLOT_BYTES;
      return values;
    });
    cells.push(...added);
    this.content.update(JSON.stringify(added));
    this.keptBytes += rows.length * SLOT_BYTES;
  }
}
