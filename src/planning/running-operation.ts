import type { Model, ObjectModel } from '../model/model.js';
import { BatchSupportCache } from '../wapi/batching/batch-support.js';
import type { Read } from '../wapi/batching/read.js';
import type { GridPage } from '../wapi/batching/read-page.js';
import { Reader } from '../wapi/batching/reader.js';
import type { JsonObject } from '../wapi/json.js';
import { authorize, isAllowed, type Right } from './authorize.js';
import { Budget } from './budget.js';
import type { OperationOptions } from './operation.js';

const supportByModel = new WeakMap<Model, BatchSupportCache>();

/** What several operations may have in common. A reader is for those of one grid login only. */
export interface SharedParts {
  readonly reader?: Reader | undefined;
  readonly budget?: Budget | undefined;
}

/** Without a `budget`, only the operations that use the reader limit what it reads. */
export function createReader(
  model: Model,
  { connection, limits }: Pick<OperationOptions, 'connection' | 'limits'>,
  budget?: Budget,
): Reader {
  let support = supportByModel.get(model);
  if (!support) supportByModel.set(model, (support = new BatchSupportCache()));
  return new Reader({
    connection,
    support: support.of(connection.identity),
    batchSize: limits.batchSize,
    countReads: () => budget?.expectReads(0),
    countRows: (rows) => budget?.spendFetchedRows(rows),
  });
}

/** One GraphQL operation as it runs: its caller's rights, its reads and what they have cost. */
export class RunningOperation {
  readonly budget: Budget;
  readonly reader: Reader;
  private readonly paidReads = new Set<string>();

  /** Another operation can be given as `shared`, to use its reader and its budget. */
  constructor(
    readonly model: Model,
    readonly options: OperationOptions,
    shared: SharedParts = {},
  ) {
    this.budget = shared.budget ?? new Budget(options.limits);
    this.reader = shared.reader ?? createReader(model, options, this.budget);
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
    this.payFor(read);
    const rows = await this.reader.read(read);
    // Counted at each use: one cached read can fill the answer a thousand times over.
    this.budget.spendRows(rows.length);
    return rows;
  }

  /** Pages are not kept, so the caller counts the rows that it takes from them. */
  async readPage(read: Read, pageId: string | undefined): Promise<GridPage> {
    this.budget.spendReads(1);
    return this.reader.readPage(read, pageId);
  }

  countDelivered(rows: number): void {
    this.budget.spendRows(rows);
  }

  /** After a write, nothing that was read before it may answer a later read. */
  forgetReads(): void {
    this.reader.forget();
    this.paidReads.clear();
  }

  private payFor({ id, wapiType, search, fields, maxRows }: Read): void {
    const key = JSON.stringify([id ?? wapiType, search, fields, maxRows]);
    if (this.paidReads.has(key)) {
      this.budget.spendRepeatedRead();
    } else {
      this.budget.spendReads(1);
      this.paidReads.add(key);
    }
  }
}
