import { GatewayError } from '../wapi/gateway-error.js';
import type { OperationLimits } from './operation.js';

/** What an operation, or a batch of them, has spent of `MAX_READS` and `MAX_ROWS`. */
export class Budget {
  private reads = 0;
  private repeatedReads = 0;
  private fetchedRows = 0;
  private deliveredRows = 0;

  constructor(private readonly limits: OperationLimits) {}

  /** Throws unless this many more reads would fit. It spends nothing: a read pays when it is made. */
  expectReads(reads: number): void {
    const { maxReads } = this.limits;
    if (this.reads + reads <= maxReads) return;
    throw new GatewayError(
      'LIMIT_EXCEEDED',
      `The operation needs more than ${maxReads} WAPI reads (MAX_READS); ask for fewer objects or relations at a time.`,
    );
  }

  spendReads(reads: number): void {
    this.reads += reads;
    this.expectReads(0);
  }

  /** A repeated read costs the grid nothing, but lists can multiply it into millions of them. */
  spendRepeatedRead(): void {
    this.checkRows(++this.repeatedReads - this.limits.maxReads);
  }

  /** For objects that go into the answer, or that the operation builds by itself. */
  spendRows(rows: number): void {
    this.checkRows((this.deliveredRows += rows));
  }

  /** For rows as they arrive, so that reading stops before they all are in memory. */
  spendFetchedRows(rows: number): void {
    this.checkRows((this.fetchedRows += rows));
  }

  private checkRows(rows: number): void {
    const { maxRows } = this.limits;
    if (rows <= maxRows) return;
    throw new GatewayError(
      'LIMIT_EXCEEDED',
      `The operation reads more than ${maxRows} objects (MAX_ROWS); ask for smaller pages.`,
    );
  }
}
