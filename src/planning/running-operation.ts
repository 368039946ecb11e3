import type { Model, ObjectModel } from '../model/model.js';
import { BatchSupportCache } from '../wapi/batching/batch-support.js';
import type { Read } from '../wapi/batching/read.js';
import type { GridPage } from '../wapi/batching/read-page.js';
import { Reader } from '../wapi/batching/reader.js';
import { GatewayError } from '../wapi/gateway-error.js';
import type { JsonObject } from '../wapi/json.js';
import { authorize, isAllowed, type Right } from './authorize.js';
import type { OperationOptions } from './operation.js';

const supportByModel = new WeakMap<Model, BatchSupportCache>();

/** One GraphQL operation as it runs: its caller's rights, its reads and what they have cost. */
export class RunningOperation {
  private readonly reader: Reader;
  private reads = 0;
  private fetchedRows = 0;
  private deliveredRows = 0;

  constructor(
    readonly model: Model,
    readonly options: OperationOptions,
  ) {
    const { connection, limits } = options;
    let support = supportByModel.get(model);
    if (!support) supportByModel.set(model, (support = new BatchSupportCache()));
    this.reader = new Reader({
      connection,
      support: support.of(connection.identity),
      batchSize: limits.batchSize,
      countReads: (reads) => this.checkReads((this.reads += reads)),
      countRows: (rows) => this.checkRows((this.fetchedRows += rows)),
    });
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

  async read(read: Read): Promise<readonly JsonObject[]> {
    const rows = await this.reader.read(read);
    // Counted at each use: one cached read can fill the answer a thousand times over.
    this.countDelivered(rows.length);
    return rows;
  }

  /** Pages are not kept, so the caller counts the rows that it takes from them. */
  readPage(read: Read, pageId: string | undefined): Promise<GridPage> {
    return this.reader.readPage(read, pageId);
  }

  countDelivered(rows: number): void {
    this.checkRows((this.deliveredRows += rows));
  }

  forgetReads(): void {
    this.reader.forget();
  }

  private checkReads(reads: number): void {
    const { maxReads } = this.options.limits;
    if (reads <= maxReads) return;
    throw new GatewayError(
      'LIMIT_EXCEEDED',
      `The operation needs more than ${maxReads} WAPI reads (MAX_READS); ask for fewer objects or relations at a time.`,
    );
  }

  private checkRows(rows: number): void {
    const { maxRows } = this.options.limits;
    if (rows <= maxRows) return;
    throw new GatewayError(
      'LIMIT_EXCEEDED',
      `The operation reads more than ${maxRows} objects (MAX_ROWS); ask for smaller pages.`,
    );
  }
}
