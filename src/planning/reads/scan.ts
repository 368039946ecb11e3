import type { Pausable } from '../../model/pausable.js';
import { type GridPage, isRefusal, type Read, type Search } from '../../wapi/batching/read.js';
import { GatewayError } from '../../wapi/gateway-error.js';
import type { JsonObject } from '../../wapi/json.js';
import { refIn } from '../../wapi/ref.js';
import type { Budget } from '../budget.js';
import { ALWAYS, type Filter } from './filter.js';
import { type RowTest, RowTests } from './row-tests.js';
import { goTogether, type SearchPlan, searchesOf } from './search-plan.js';
import type { Subject } from './subject.js';
import type { Condition } from './value-test.js';

/** The largest page that every grid is known to serve. */
export const MAX_PAGE_SIZE = 1000;
/** Most lists are shorter than this, and an unpaged read of their start can share a batch. */
export const HEAD_SIZE = MAX_PAGE_SIZE + 1;
/** The heads that are asked for together are in memory together. */
const MAX_ROWS_OF_HEADS = 250 * HEAD_SIZE;

/** The operation whose connection and budget a scan reads with. */
export interface ScanSource {
  readonly budget: Budget;
  readonly options: { readonly signal?: AbortSignal | undefined };
  read(read: Read): Promise<readonly JsonObject[]>;
  readPage(read: Read, pageId: string | undefined): Promise<GridPage>;
  reportScan(wapiType: string, rowsRead: number, rowsKept: number): void;
}

export interface ScanOptions {
  readonly wapiType: string;
  readonly plan: SearchPlan;
  /** They include those of the subjects. */
  readonly fields: readonly string[];
  /** Left out where the plan has none. */
  readonly tests?: RowTests;
  /** What the gateway reads of each row, to test, sort or count it. */
  readonly subjects?: readonly Subject[];
  /** What tells rows apart, beside their refs. */
  readonly keyFields?: readonly string[];
  /** A row that fails this is treated as if the grid had not sent it. */
  readonly isVisible?: ((row: JsonObject) => boolean) | undefined;
  /** Less than `HEAD_SIZE` where the first rows of each search are all that is wanted. */
  readonly headSize?: number;
  /** Set where only a few fields are read and little is kept, so that `MAX_ROWS` need not count it. */
  readonly isLight?: boolean;
}

/** Matches of one of the plan's branches. */
export interface ScannedRows {
  readonly branch: number;
  readonly rows: readonly JsonObject[];
}

/** The start of a branch. */
interface Head extends ScannedRows {
  readonly search: Search;
  readonly test: RowTest;
  /** If the branch goes on, the rows that its first page will bring again. */
  readonly repeated: ReadonlySet<string> | undefined;
}

/**
 * Reads what a plan matches, a call at a time, in the grid's order and each object once. It holds
 * no connection, so any operation of the same grid login can take it further.
 */
export class Scan {
  rowsRead = 0;
  private readonly tests: RowTests;
  private headsRead = 0;
  private heads: Head[] = [];
  private paging: { readonly head: Head; readonly pageId: string | undefined } | undefined;
  private readonly seen = new Set<string>();
  private refsFound = 0;
  private uncheckedAttributes: readonly Subject[];

  constructor(private readonly options: ScanOptions) {
    this.tests = options.tests ?? RowTests.NONE;
    this.uncheckedAttributes = (options.subjects ?? []).filter(({ field }) => !field);
  }

  get isDone(): boolean {
    const { length } = this.options.plan.branches;
    return this.headsRead >= length && this.heads.length === 0 && !this.paging;
  }

  /** The refs and rows that it holds in order to go on. */
  get held(): number {
    const inHeads = this.heads.reduce((sum, head) => sum + head.rows.length, 0);
    return this.seen.size + this.refsFound + inHeads;
  }

  /** The next matches. Wait for one call before making another. A failure leaves it where it was. */
  async next(source: ScanSource): Promise<ScannedRows[]> {
    const parts: ScannedRows[] = [];
    if (this.paging) parts.push(await this.readPage(source, this.paging.head, this.paging.pageId));
    else await this.readHeads(source);

    let taken = 0;
    for (const head of this.heads) {
      if (this.paging) break;
      parts.push(head);
      taken++;
      if (head.repeated) this.paging = { head, pageId: undefined };
    }
    this.heads = this.heads.slice(taken);
    return parts.map(({ branch, rows }) => ({ branch, rows: this.withoutSeen(rows) }));
  }

  /** Whether a row that was read in another way matches a filter made of this scan's tests. */
  async matches(source: ScanSource, filter: Filter, row: JsonObject): Promise<boolean> {
    const test = await this.tests.of(filter, source.budget, (each) =>
      this.findRefs(source, [], each),
    );
    await this.checkAttributes(source, [], [row]);
    return test.passes(row);
  }

  private async readHeads(source: ScanSource): Promise<void> {
    const { plan, headSize = HEAD_SIZE } = this.options;
    const from = this.headsRead;
    const branches = plan.branches.slice(from, from + Math.floor(MAX_ROWS_OF_HEADS / headSize));
    let rowsRead = this.rowsRead;
    const heads = branches.map(async ({ search, rest }, index): Promise<Head> => {
      const [rows, test] = await Promise.all([
        source.read(this.readOf(search, headSize)),
        this.tests.of(rest, source.budget, (each) => this.findRefs(source, search, each)),
      ]);
      if (headSize === HEAD_SIZE) charge(source.budget, rows.length, (rowsRead += rows.length));
      const repeated = rows.length < headSize ? undefined : new Set(rows.map(this.identityOf));
      const kept = await this.keep(source, search, rows, test);
      return { branch: from + index, rows: kept, search, test, repeated };
    });
    this.heads = await Promise.all(heads);
    this.headsRead += branches.length;
    this.rowsRead = rowsRead;
  }

  private async readPage(
    source: ScanSource,
    head: Head,
    pageId: string | undefined,
  ): Promise<ScannedRows> {
    const read = { ...this.readOf(head.search, MAX_PAGE_SIZE), isScan: true };
    const page = await source.readPage(read, pageId);
    const fresh = page.rows.filter((row) => !head.repeated?.has(this.identityOf(row)));
    charge(source.budget, fresh.length, this.rowsRead + fresh.length);
    const rows = await this.keep(source, head.search, fresh, head.test);
    if (!this.options.isLight) source.budget.spendRows(rows.length);
    this.rowsRead += fresh.length;
    this.paging = page.nextPageId === undefined ? undefined : { head, pageId: page.nextPageId };
    return { branch: head.branch, rows };
  }

  private readOf(search: Search, maxRows: number): Read {
    const { wapiType, fields, isLight } = this.options;
    return { wapiType, search, fields, maxRows, isScan: isLight };
  }

  private async keep(
    source: ScanSource,
    search: Search,
    rows: readonly JsonObject[],
    test: RowTest,
  ): Promise<readonly JsonObject[]> {
    const { wapiType, isVisible } = this.options;
    const visible = isVisible ? rows.filter(isVisible) : rows;
    await this.checkAttributes(source, search, visible);
    source.budget.spendWork(visible.length * test.cost);
    const kept = await source.budget.pacer.run(passing(visible, test));
    source.reportScan(wapiType, visible.length, kept.length);
    return kept;
  }

  /** A mistyped name would pass for an attribute that no object has; the grid refuses to search by one. */
  private async checkAttributes(
    source: ScanSource,
    search: Search,
    rows: readonly JsonObject[],
  ): Promise<void> {
    const subjects = this.uncheckedAttributes;
    if (rows.length === 0 || subjects.length === 0) return;
    this.uncheckedAttributes = [];
    const unseen = subjects.filter((each) => rows.every((row) => each.valuesIn(row).length === 0));
    const checks = unseen.map(async ({ key }) => {
      try {
        await source.read(this.readOf([...termsBeside(search, key), [key, '0']], 1));
      } catch (error) {
        if (isRefusal(error) && !/Unknown extensible attribute/.test(error.wapi?.text ?? ''))
          return;
        this.uncheckedAttributes = subjects;
        throw error;
      }
    });
    await Promise.all(checks);
  }

  /** The search stays inside the branch, which keeps it small and gives the terms that some types demand. */
  private async findRefs(
    source: ScanSource,
    search: Search,
    condition: Condition,
  ): Promise<Set<string>> {
    const { wapiType, fields, isVisible } = this.options;
    const beside = termsBeside(search, condition.key);
    const branches = searchesOf([condition], source.budget.limits.maxInValues).map((terms) => ({
      search: [...beside, ...terms],
      rest: ALWAYS,
    }));
    const plan = { branches, mayOverlap: false, tested: [] };
    const scan = new Scan({ wapiType, plan, fields, isVisible, isLight: true });
    const refs = new Set<string>();
    while (!scan.isDone) {
      for (const { rows } of await scan.next(source)) {
        for (const row of rows) refs.add(refIn(row) ?? '');
      }
    }
    this.refsFound += refs.size;
    return refs;
  }

  private withoutSeen(rows: readonly JsonObject[]): readonly JsonObject[] {
    if (!this.options.plan.mayOverlap) return rows;
    return rows.filter((row) => this.seen.size < this.seen.add(this.identityOf(row)).size);
  }

  private readonly identityOf = (row: JsonObject): string => {
    const { keyFields = [] } = this.options;
    const ref = refIn(row) ?? JSON.stringify(row);
    return keyFields.length === 0 ? ref : ref + JSON.stringify(keyFields.map((name) => row[name]));
  };
}

function termsBeside(search: Search, key: string): Search {
  return search.filter(([other]) => other !== key && goTogether(other, key));
}

function charge(budget: Budget, rows: number, rowsOfList: number): void {
  budget.spendScannedRows(rows);
  const { maxScanRows } = budget.limits;
  if (rowsOfList <= maxScanRows) return;
  throw new GatewayError(
    'LIMIT_EXCEEDED',
    `To filter, count or sort this list, the gateway would scan more than ${maxScanRows} objects (MAX_SCAN_ROWS); add a term that the grid can search for.`,
  );
}

function* passing(rows: readonly JsonObject[], test: RowTest): Pausable<JsonObject[]> {
  const kept: JsonObject[] = [];
  for (const row of rows) {
    if (test.passes(row)) kept.push(row);
    yield;
  }
  return kept;
}
