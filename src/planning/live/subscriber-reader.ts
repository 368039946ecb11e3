import type { Outcome } from '../../wapi/batching/batch-sender.js';
import type { GridPage, Read } from '../../wapi/batching/read.js';
import type { JsonObject } from '../../wapi/json.js';
import type { Reads } from '../running-operation.js';

export interface SubscriberReaderOptions {
  /** The round's reader. It cannot tell whose rows it fetches, and so stops for no budget. */
  readonly shared: Reads;
  /** A reader that stops when this subscriber's budget is spent. */
  readonly own: Reads;
  /** `MAX_ROWS` */
  readonly maxRows: number;
  /** Resolves when it is this subscriber's turn to work on so many rows. */
  readonly pace: (rows: number) => Promise<void>;
}

/** One subscriber's reads in a round. They are shared for as long as they cannot pass its limit. */
export class SubscriberReader implements Reads {
  private rowsAtMost = 0;

  constructor(private readonly options: SubscriberReaderOptions) {}

  get canBatch(): boolean {
    return this.options.shared.canBatch;
  }

  async read(read: Read): Promise<readonly JsonObject[]> {
    const { shared, own, maxRows, pace } = this.options;
    // A scan's rows are not kept, and have a limit of their own.
    if (!read.isScan) this.rowsAtMost += Math.min(read.maxRows ?? 1, maxRows);
    const rows = await (this.rowsAtMost > maxRows ? own : shared).read(read);
    await pace(rows.length);
    return rows;
  }

  async readTogether(reads: readonly Read[]): Promise<Outcome[]> {
    const outcomes = await this.options.shared.readTogether(reads);
    await this.options.pace(outcomes.length);
    return outcomes;
  }

  async readPage(read: Read, pageId: string | undefined): Promise<GridPage> {
    const page = await this.options.shared.readPage(read, pageId);
    await this.options.pace(page.rows.length);
    return page;
  }

  forget(): void {
    this.options.shared.forget();
    this.options.own.forget();
  }
}
