import { Semaphore } from 'async-mutex';
import DataLoader from 'dataloader';
import type { WapiConnection } from '../connection.js';
import type { JsonObject } from '../json.js';
import { BatchSender, type Outcome, type SendCall } from './batch-sender.js';
import type { BatchSupport } from './batch-support.js';
import type { Read } from './read.js';
import { type GridPage, readPage } from './read-page.js';

// An answer is held in memory whole, so calls are cut and gated by the rows they may bring back.
const MAX_ROWS_A_CALL = 60_000;
const ROWS_A_SLOT = 10_000;
const SLOTS = 8;

export interface ReaderOptions {
  readonly connection: WapiConnection;
  readonly support: BatchSupport;
  readonly batchSize: number;
  /** Told of reads before they are sent. Throws to stop them. */
  readonly countReads: (reads: number) => void;
  /** Told of the rows of each answer, and of none before each call. Throws to stop reading. */
  readonly countRows: (rows: number) => void;
}

/** The reads of one operation: those that are ready together leave together, equal ones once. */
export class Reader {
  private readonly slots = new Semaphore(SLOTS);
  private readonly loader: DataLoader<Read, readonly JsonObject[], string>;

  constructor(private readonly options: ReaderOptions) {
    this.loader = new DataLoader((reads) => this.sendBatch(reads), {
      maxBatchSize: options.batchSize,
      cacheKeyFn: (read) =>
        JSON.stringify([read.id ?? read.wapiType, read.search, read.fields, read.maxRows]),
    });
  }

  read(read: Read): Promise<readonly JsonObject[]> {
    return this.loader.load(read);
  }

  async readPage(read: Read, pageId: string | undefined): Promise<GridPage> {
    this.options.countReads(1);
    return this.slots.runExclusive(() => readPage(this.options.connection, read, pageId));
  }

  forget(): void {
    this.loader.clearAll();
  }

  private async sendBatch(reads: readonly Read[]): Promise<Outcome[]> {
    this.options.countReads(reads.length);
    const sent = cutByRows(reads).map((part) =>
      new BatchSender(this.sendCall, this.options.support).send(part),
    );
    return (await Promise.all(sent)).flat();
  }

  private readonly sendCall: SendCall = async (call, reads, split) => {
    const { connection, countRows } = this.options;
    const rowsAtMost = reads.reduce((sum, read) => sum + (read.maxRows ?? 1), 0);
    const weight = Math.min(SLOTS, Math.ceil(rowsAtMost / ROWS_A_SLOT));
    const [, release] = await this.slots.acquire(weight);
    try {
      countRows(0);
      const answers = split(await connection.send(call));
      countRows(answers.reduce((sum, rows) => sum + rows.length, 0));
      return answers;
    } finally {
      release();
    }
  };
}

function cutByRows(reads: readonly Read[]): Read[][] {
  const parts: Read[][] = [];
  let rows = Infinity;
  for (const read of reads) {
    rows += read.maxRows ?? 1;
    if (rows > MAX_ROWS_A_CALL) {
      parts.push([]);
      rows = read.maxRows ?? 1;
    }
    parts.at(-1)?.push(read);
  }
  return parts;
}
