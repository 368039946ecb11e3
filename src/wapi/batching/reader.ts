import { Semaphore } from 'async-mutex';
import DataLoader from 'dataloader';
import type { WapiConnection } from '../connection.js';
import type { JsonObject } from '../json.js';
import { BatchSender, type Outcome, type SendCall } from './batch-sender.js';
import { MOST_CALLS_AT_ONCE } from './batch-sizer.js';
import { type BatchSupport, kindOf } from './batch-support.js';
import { type GridPage, type Read, readKey, readPage } from './read.js';

/** The most members of a `/request`, unless `WAPI_BATCH_SIZE` is set. */
export const DEFAULT_BATCH_SIZE = 250;
/** Published clients send this many members in one call. */
const LARGEST_PAGE = 1000;

// An answer is held in memory whole, so calls are cut and gated by the rows they may bring back.
const MAX_ROWS_A_CALL = 60_000;
const ROWS_A_SLOT = 10_000;

export interface ReaderOptions {
  readonly connection: WapiConnection;
  readonly support: BatchSupport;
  readonly batchSize: number;
  /** Calls `send` when no further read is about to join a batch. Without it, DataLoader decides. */
  readonly scheduleBatch?: (send: () => void) => void;
  /** Told of reads before they are sent. Throws to stop them. */
  readonly countReads: (reads: number) => void;
  /** Told of the rows of each answer, and of none before each call. Throws to stop reading. */
  readonly countRows: (rows: number) => void;
}

/** The reads of one operation: those that are ready together leave together, equal ones once. */
export class Reader {
  private readonly slots = new Semaphore(MOST_CALLS_AT_ONCE);
  private readonly loader: DataLoader<Read, readonly JsonObject[], string>;

  constructor(private readonly options: ReaderOptions) {
    this.loader = new DataLoader((reads) => this.sendBatch(reads), {
      cacheKeyFn: readKey,
      batchScheduleFn: options.scheduleBatch,
    });
  }

  /** False once the grid is known to refuse `/request` to this login. */
  get canBatch(): boolean {
    return !this.options.support.refusesAll;
  }

  read(read: Read): Promise<readonly JsonObject[]> {
    const rows = this.loader.load(read);
    return read.isScan ? rows.finally(() => this.loader.clear(read)) : rows;
  }

  /** Reads the rows of one page in one call, unless `WAPI_BATCH_SIZE` forbids it. Keeps nothing. */
  async readTogether(reads: readonly Read[]): Promise<Outcome[]> {
    const { connection, batchSize, countReads } = this.options;
    countReads(reads.length);
    return this.sendParts(cut(reads, connection.hasFixedBatchSize ? batchSize : LARGEST_PAGE));
  }

  async readPage(read: Read, pageId: string | undefined): Promise<GridPage> {
    const { connection, countReads } = this.options;
    countReads(1);
    const through = read.isScan ? connection.withOptions({ isBackground: true }) : connection;
    return this.slots.runExclusive(() => readPage(through, read, pageId));
  }

  forget(): void {
    this.loader.clearAll();
  }

  private async sendBatch(reads: readonly Read[]): Promise<Outcome[]> {
    const { connection, batchSize, countReads } = this.options;
    countReads(reads.length);
    const fewest = cut(reads, batchSize);
    const planner = reads.length > 1 && this.canBatch ? connection.batchPlanner : undefined;
    const plan = planner?.plan(
      kindsOf(reads),
      fewest.map((part) => part.length),
    );
    const isSplit = plan !== undefined && plan.calls > fewest.length;
    const outcomes = await this.sendParts(
      isSplit ? cut(reads, Math.ceil(reads.length / plan.calls)) : fewest,
    );
    if (!outcomes.some((outcome) => outcome instanceof Error)) plan?.done();
    return outcomes;
  }

  private async sendParts(parts: readonly Read[][]): Promise<Outcome[]> {
    const sent = parts.map((part) =>
      new BatchSender(this.sendCall, this.options.support).send(part),
    );
    return (await Promise.all(sent)).flat();
  }

  private readonly sendCall: SendCall = async (call, reads, split) => {
    const { connection, countRows } = this.options;
    const rowsAtMost = reads.reduce((sum, read) => sum + rowsOf(read), 0);
    const weight = Math.min(MOST_CALLS_AT_ONCE, Math.ceil(rowsAtMost / ROWS_A_SLOT));
    const [, release] = await this.slots.acquire(weight);
    try {
      countRows(0);
      const answers = split(await connection.send(call));
      countRows(answers.reduce((sum, rows, at) => sum + (reads[at]?.isScan ? 0 : rows.length), 0));
      return answers;
    } finally {
      release();
    }
  };
}

/** A scan asks for little more than refs, and keeps no row, so five of its rows count as one. */
function rowsOf({ maxRows = 1, isScan, fields }: Read): number {
  return isScan && fields.length > 0 && fields.length <= 3 ? maxRows / 5 : maxRows;
}

function kindsOf(reads: readonly Read[]): string {
  return [...new Set(reads.map(kindOf))].sort().join();
}

/** Parts in order, each as large as `size` and the rows that a call may bring back allow. */
function cut(reads: readonly Read[], size: number): Read[][] {
  const parts: Read[][] = [];
  let part: Read[] = [];
  let rows = Infinity;
  for (const read of reads) {
    rows += rowsOf(read);
    if (rows > MAX_ROWS_A_CALL || part.length >= size) {
      parts.push((part = []));
      rows = rowsOf(read);
    }
    part.push(read);
  }
  return parts;
}
