import { GatewayError } from '../wapi/gateway-error.js';
import { Pacer } from './pacer.js';

/** About ten seconds of testing rows. Comparing two values is one unit of work. */
const MAX_WORK = 100_000_000;
/** Planning comes before any read, and lists multiply it, so it has a much lower bound. */
const PLANNING_A_READ = 300;
const MIN_PLANNING_BOUND = 1_500_000;

export interface BudgetLimits {
  /** `MAX_IN_VALUES`: the searches that the `in` lists of one filter may fan out to. */
  readonly maxInValues: number;
  /** `MAX_READS`: the WAPI reads of one operation, each member of a batch counted. */
  readonly maxReads: number;
  /** `MAX_ROWS`: the objects that one operation may read, apart from those that it scans. */
  readonly maxRows: number;
  /** `MAX_SCAN_ROWS`: the rows that one list may scan. An operation may scan four times as many. */
  readonly maxScanRows: number;
  /** `MAX_VALUES`: the objects of an answer times the fields that are selected of each. */
  readonly maxValues: number;
}

/** What an operation, or a batch of them, has spent. Once one limit is passed, nothing more is read. */
export class Budget {
  private overrun: GatewayError | undefined;
  private reads = 0;
  private repeatedReads = 0;
  private fetchedRows = 0;
  private deliveredRows = 0;
  private scannedRows = 0;
  private values = 0;
  private work = 0;
  private planning = 0;

  constructor(
    readonly limits: BudgetLimits,
    readonly pacer = new Pacer(),
  ) {}

  get isSpent(): boolean {
    return this.overrun !== undefined;
  }

  /** Throws the same error each time, so that the rest of a long list fails at no cost. */
  check(): void {
    if (this.overrun) throw this.overrun;
  }

  /** Throws unless this many more reads would fit. It spends nothing: a read pays when it is made. */
  expectReads(reads: number): void {
    this.check();
    if (this.reads + reads > this.limits.maxReads) throw this.tooManyReads();
  }

  spendReads(reads: number): void {
    if ((this.reads += reads) > this.limits.maxReads) this.overrun ??= this.tooManyReads();
    this.check();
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

  spendScannedRows(rows: number): void {
    const most = Math.max(4 * this.limits.maxScanRows, this.limits.maxRows);
    if ((this.scannedRows += rows) > most) {
      this.fail(
        `The lists of the operation scan more than ${most} objects in all (four times MAX_SCAN_ROWS); narrow their filters, or ask for fewer at a time.`,
      );
    }
    this.check();
  }

  spendValues(values: number): void {
    const { maxValues } = this.limits;
    if ((this.values += values) > maxValues) {
      this.fail(
        `The answer would hold more than ${maxValues} values (MAX_VALUES, which counts each field where MAX_ROWS counts each object); ask for fewer fields or smaller pages.`,
      );
    }
    this.check();
  }

  /** For reading and compiling a filter, in units of work. An ordinary one is free. */
  spendPlanning(units: number): void {
    this.planning += Math.max(0, units - PLANNING_A_READ);
    if (this.planning > Math.max(MIN_PLANNING_BOUND, this.limits.maxReads * PLANNING_A_READ)) {
      this.fail(
        'The filters of the operation are too much work to plan, counted once for each object that they stand under; shorten them, or ask for fewer objects at a time.',
      );
    }
    this.check();
  }

  /** For the tests and sorts that the gateway makes, in units of work. */
  spendWork(units: number): void {
    if ((this.work += units) > MAX_WORK) {
      this.fail(
        "The operation's filters are too much work for the objects that they test; simplify them, or add a term that the grid can search for.",
      );
    }
    this.check();
  }

  private checkRows(rows: number): void {
    const { maxRows } = this.limits;
    if (rows > maxRows) {
      this.fail(
        `The operation reads more than ${maxRows} objects (MAX_ROWS); ask for smaller pages.`,
      );
    }
    this.check();
  }

  private tooManyReads(): GatewayError {
    return new GatewayError(
      'LIMIT_EXCEEDED',
      `The operation needs more than ${this.limits.maxReads} WAPI reads (MAX_READS); ask for fewer objects or relations at a time.`,
    );
  }

  private fail(message: string): void {
    this.overrun ??= new GatewayError('LIMIT_EXCEEDED', message);
  }
}
