import type { Outcome } from '../../wapi/batching/batch-sender.js';
import type { GridPage, Read } from '../../wapi/batching/read.js';
import type { JsonObject } from '../../wapi/json.js';
import type { Pacer } from '../pacer.js';
import type { Reads } from '../running-operation.js';

export interface SubscriberReaderOptions {
  /** The round's reader. It cannot tell whose rows it fetches, and so stops for no budget. */
  readonly shared: Reads;
  /** Makes a reader that stops when this subscriber's budget is spent. */
  readonly createOwn: () => Reads;
  /** `MAX_ROWS` */
  readonly maxRows: number;
  /** This subscriber's. */
  readonly pacer: Pacer;
}

/**
 * One subscriber's reads in a round. They are shared for as long as they cannot pass its limit, and
 * the round's batches wait for them.
 */
export class SubscriberReader implements Reads {
  private rowsAtMost = 0;
  private own: Reads | undefined;

  constructor(private readonly options: SubscriberReaderOptions) {}

  get canBatch(): boolean {
    return this.options.shared.canBatch;
  }

  read(read: Read): Promise<readonly JsonObject[]> {
    const { shared, createOwn, maxRows, pacer } = this.options;
    // A scan's rows are not kept, and have a limit of their own.
    if (!read.isScan) this.rowsAtMost += Math.min(read.maxRows ?? 1, maxRows);
    const isApart = this.rowsAtMost > maxRows || pacer.isLong;
    return (isApart ? (this.own ??= createOwn()) : shared).read(read);
  }

  readTogether(reads: readonly Read[]): Promise<Outcome[]> {
    return this.options.shared.readTogether(reads);
  }

  readPage(read: Read, pageId: string | undefined): Promise<GridPage> {
    return this.options.shared.readPage(read, pageId);
  }

  forget(): void {
    this.options.shared.forget();
    this.own?.forget();
  }
}
