import type { ObjectModel } from '../../model/model.js';
import { badInput, GatewayError } from '../../wapi/gateway-error.js';
import type { JsonObject } from '../../wapi/json.js';
import { parseRefIn } from '../../wapi/ref.js';
import type { RunningOperation } from '../running-operation.js';
import { countValues, type ValueCount } from './count-by.js';
import { encodeCursor, type Position } from './cursor.js';
import type { Keeping, KeptScan } from './kept-scan.js';
import { MAX_COLUMNS, namedSubject, pageSpanOf } from './list-arguments.js';
import { ListPlan } from './list-plan.js';
import { ListScans } from './list-scans.js';
import { canReadByRef, readPageRows, rowsFromColumns } from './page-rows.js';
import { type Resolved, resolveObject } from './references.js';
import { askFor, neededFields, unionOf } from './return-fields.js';
import { decodeObject } from './row.js';
import { HEAD_SIZE } from './scan.js';
import { isSorted, pageOfScan, type PageRequest, type ScannedPage } from './scanned-page.js';
import { type Condition, isPlain } from './search-plan.js';
import type { Selection } from './selection.js';
import { streamPage } from './stream-page.js';
import { type Subject, withSubjects } from './subject.js';

/** Where rows may be hidden, a read is this long at least, so that its calls do not betray a few. */
const SECRET_HEAD_SIZE = 101;

/** The page that a list was asked for. */
interface ReadPage {
  /** Undefined for a row that is hidden or gone. It still has its place. */
  readonly rows: readonly (JsonObject | undefined)[];
  /** The return fields that the rows were read with. */
  readonly fields: readonly string[];
  readonly hasNextPage: boolean;
  readonly hasPreviousPage: boolean;
  /** Set where the page is known to be the whole list. */
  readonly total?: number | undefined;
  positionAfter(index: number): Position;
}

/** Resolves a connection. `within` holds the keys of the relation that leads to it, if any. */
export async function readList(
  operation: RunningOperation,
  object: ObjectModel,
  args: JsonObject,
  selection: Selection,
  within: readonly Condition[] = [],
): Promise<List> {
  if (object !== operation.model.search) operation.authorize('read', object.wapiType);
  const span = pageSpanOf(args);
  const plan = await ListPlan.of(operation, object, args, within);
  const [after, before] = ['after', 'before'].map((name) => plan.positionOf(name, args[name]));
  const list = new List(operation, plan, { ...span, after, before }, selection, within);
  if (['nodes', 'edges', 'pageInfo'].some((name) => selection.has(name))) await list.readPage();
  return list;
}

/** One page of a connection, and its counts. Each part is worked out only if it is selected. */
export class List {
  private readonly object: ObjectModel;
  private readonly scans: ListScans;
  private page: ReadPage | undefined;
  /** Where each of the nodes is in the page. */
  private shown: readonly number[] = [];
  private knownNodes: Resolved[] | undefined;
  private knownColumns: readonly Subject[] | undefined;
  private total: Promise<number> | undefined;

  constructor(
    private readonly operation: RunningOperation,
    private readonly plan: ListPlan,
    private readonly request: PageRequest,
    private readonly selection: Selection,
    private readonly within: readonly Condition[],
  ) {
    this.object = plan.object;
    this.scans = new ListScans(
      operation,
      plan,
      request.after ?? request.before,
      selection.cachedFor(),
    );
  }

  get hasNextPage(): boolean {
    return this.page?.hasNextPage ?? false;
  }

  get hasPreviousPage(): boolean {
    return this.page?.hasPreviousPage ?? false;
  }

  nodes(): Resolved[] {
    const { operation, object } = this;
    const { rows = [], fields = [] } = this.page ?? {};
    const rowSelection = this.selection.connectionNodes();
    const isMixed = object === operation.model.search;
    return (this.knownNodes ??= this.shown.map((index) => {
      const row = rows[index] ?? {};
      const ref = isMixed ? parseRefIn(row) : undefined;
      return ref
        ? resolveObject(operation, ref, row, rowSelection)
        : decodeObject(object, row, fields);
    }));
  }

  /** The cursor of one of the nodes. */
  cursor(index: number): string | null {
    return this.cursorAt(this.shown[index] ?? -1);
  }

  startCursor(): string | null {
    return this.cursorAt(this.shown[0] ?? 0);
  }

  endCursor(): string | null {
    return this.cursorAt((this.page?.rows.length ?? 0) - 1);
  }

  totalCount(): number | Promise<number> {
    return this.page?.total ?? (this.total ??= this.whole([], (scan) => scan.length));
  }

  async countBy(args: JsonObject): Promise<readonly ValueCount[]> {
    const subject = namedSubject(this.object, args, '"countBy"');
    return this.whole([subject], (scan) => countValues(scan, subject, this.operation.budget));
  }

  /** Begins the counts that are selected and not deferred, without waiting to be asked for them. */
  start(): void {
    if (!this.waitsForCounts()) return;
    // The field that asks for the count reports the error.
    Promise.resolve(this.totalCount()).catch(() => undefined);
  }

  async readPage(): Promise<void> {
    const { plan, request, operation } = this;
    const isForward = request.offset === 0 && !request.isFromEnd && !request.before;
    const isStreamed =
      isForward && isPlain(plan.searches) && !isSorted(plan, request) && !plan.visibility?.isSecret;
    const needed = neededFields(operation.model, this.object, this.selection.connectionNodes());
    const fields = this.object === operation.model.search ? [] : needed;
    this.page = await (isStreamed ? this.streamedPage(fields) : this.scannedPage(fields));
    if (this.page.rows.length === 0 && !this.page.hasNextPage && !this.page.hasPreviousPage)
      plan.explainEmpty();
    this.shown = this.page.rows.flatMap((row, index) => (row ? index : []));
    const { selection } = this;
    const weight = selection.child('nodes').weight + selection.child('edges').weight;
    operation.budget.spendValues(this.shown.length * weight);
  }

  private async streamedPage(needed: readonly string[]): Promise<ReadPage> {
    const { object, operation } = this;
    const { searches, visibility, keyFields } = this.plan;
    const { size, after } = this.request;
    const fields = askFor(
      object,
      visibility || keyFields.length > 0
        ? withSubjects(unionOf(needed, keyFields), visibility?.subjects ?? [])
        : needed,
    );
    const page = await streamPage(
      operation,
      { wapiType: object.wapiType, fields, keyFields, isMixed: object === operation.model.search },
      searches.branches.map(({ search }) => search),
      // A page of none still has to tell whether there is a next.
      Math.max(size, 1),
      after,
    );
    const rows = visibility
      ? page.rows.map((row) => (visibility.passes(row) ? row : undefined))
      : page.rows;
    return {
      rows: rows.slice(0, size),
      fields,
      hasNextPage: page.hasNextPage || rows.length > size,
      hasPreviousPage: after !== undefined,
      total: after || page.hasNextPage ? undefined : rows.filter(Boolean).length,
      positionAfter: (index) => page.positionAfter(index),
    };
  }

  private async scannedPage(fields: readonly string[]): Promise<ReadPage> {
    const { operation, object, plan, request, scans } = this;
    const columns = this.columns();
    const byRef: Keeping = { columns, refs: true, rowFields: undefined };
    const whole: Keeping = { ...byRef, rowFields: fields };
    const keeping = canReadByRef(operation, object) ? byRef : whole;
    await this.tryOneRead(whole);

    const read = async (scan: KeptScan): Promise<ReadPage | undefined> => {
      // Many lists may be waiting for one scan.
      const page = await operation.budget.pacer.after(pageOfScan(operation, plan, scan, request));
      const rows = await this.rowsOf(scan, page, whole);
      return rows && { ...page, rows, fields };
    };
    const page = (await scans.use(keeping, read)) ?? (await scans.use(whole, read));
    scans.dropUnshared();
    if (!page) throw new Error('A scan with whole rows had none.');
    return page;
  }

  /**
   * Reads the start of the list whole, in the batch of its level, where that is likely to be enough
   * or a second call would delay a further level: under another object, when the grid filters by
   * itself, or when the rows have relations selected.
   */
  private async tryOneRead(whole: Keeping): Promise<void> {
    const { plan, request, scans, object, selection } = this;
    const { after, before, offset, size, isFromEnd } = request;
    const isInGridOrder = !isSorted(plan, request);
    const isUntested = plan.searches.tested.length === 0;
    const isWorthIt =
      this.within.length > 0 ||
      (isInGridOrder && isUntested && !isFromEnd) ||
      selection
        .connectionNodes()
        .fields(object.name)
        .some(({ name }) => object.relations.has(name.value));
    const wanted = offset + size + 1;
    if (!isWorthIt || wanted > HEAD_SIZE || selection.cachedFor() !== undefined) return;
    if (((after ?? before) || !isInGridOrder) && scans.isKnownToBeLong()) return;

    const needsStart = isInGridOrder && !after && !before && !isFromEnd;
    const least = plan.visibility?.isSecret ? SECRET_HEAD_SIZE : 1;
    const isBrief = needsStart && isUntested && !this.waitsForCounts();
    await scans.tryWholeRows(
      whole,
      isBrief ? Math.max(wanted, least) : HEAD_SIZE,
      (scan) => scan.isComplete || (needsStart && scan.length >= wanted),
    );
  }

  private async rowsOf(
    scan: KeptScan,
    { rowNumbers }: ScannedPage,
    whole: Keeping,
  ): Promise<(JsonObject | undefined)[] | undefined> {
    const { operation, selection } = this;
    const fields = whole.rowFields ?? [];
    if (scan.keeper) operation.budget.spendRows(rowNumbers.length);
    if (scan.covers(whole)) return rowNumbers.map((row) => scan.rows[row]);
    const showsRows = selection.has('nodes') || selection.has('edges');
    // Rows from a kept scan are read again in any case, so that they are as the grid has them.
    const isKnown = !showsRows || this.scans.isOwn(scan);
    const known = isKnown ? rowsFromColumns(scan, rowNumbers, whole.columns, fields) : undefined;
    const refs = rowNumbers.map((row) => scan.refs[row] ?? '');
    return known ?? readPageRows(operation, this.object, refs, fields);
  }

  /** Runs `work` on a scan of the whole list, which also serves its other counts. */
  private whole<Result>(
    subjects: readonly Subject[],
    work: (scan: KeptScan) => Result | Promise<Result>,
  ): Promise<Result> {
    const columns = distinctSubjects([...this.countedSubjects(), ...subjects]);
    return this.scans.use({ columns, refs: false, rowFields: undefined }, async (scan) => {
      await scan.readUntil(this.operation);
      if (scan.length === 0) this.plan.explainEmpty();
      return work(scan);
    });
  }

  private columns(): readonly Subject[] {
    const sorted = this.plan.orderBy.map(({ subject }) => subject);
    return distinctSubjects([...sorted, ...this.countedSubjects()]);
  }

  /** Known before the scan, so that one serves the page and all its counts. */
  private countedSubjects(): readonly Subject[] {
    if (this.knownColumns) return this.knownColumns;
    const subjects = this.selection
      .countByArguments(`${this.object.name}Connection`)
      .flatMap((args) => {
        try {
          return namedSubject(this.object, args, '"countBy"');
        } catch (error) {
          // That field reports it.
          if (error instanceof GatewayError) return [];
          throw error;
        }
      });
    const distinct = distinctSubjects(subjects);
    if (distinct.length > MAX_COLUMNS) {
      throw badInput(`One list can be counted by ${MAX_COLUMNS} things, not ${distinct.length}.`);
    }
    return (this.knownColumns = distinct);
  }

  private waitsForCounts(): boolean {
    const { selection } = this;
    return selection
      .fields()
      .some(
        (node) =>
          ['totalCount', 'countBy'].includes(node.name.value) && !selection.isDeferred(node),
      );
  }

  private cursorAt(index: number): string | null {
    const { page } = this;
    if (!page || index < 0 || index >= page.rows.length) return null;
    return encodeCursor(this.plan.digest, page.positionAfter(index));
  }
}

function distinctSubjects(subjects: readonly Subject[]): Subject[] {
  return [...new Map(subjects.map((subject) => [subject.key, subject])).values()];
}
