import { hash } from 'node:crypto';
import { isRefusal } from '../../wapi/batching/read.js';
import type { RunningOperation } from '../running-operation.js';
import type { Position } from './cursor.js';
import { type Keeping, KeptScan } from './kept-scan.js';
import type { ListPlan } from './list-plan.js';
import { askFor, unionOf } from './return-fields.js';
import { Scan } from './scan.js';
import type { ScanStore } from './scan-store.js';
import { withSubjects } from './subject.js';

/** How long after its last read a scan serves the later pages of a walk. */
const WALK_MS = 60_000;
/** The memory of a plan, for each character of its key. */
const PLAN_BYTES = 10;

/** Finds or starts the scans that one list needs. */
export class ListScans {
  private readonly reused = new Set<KeptScan>();
  private current: KeptScan | undefined;
  private knownKey: { readonly list: string; readonly length: number } | undefined;

  constructor(
    private readonly operation: RunningOperation,
    private readonly plan: ListPlan,
    /** The cursor that the list was asked with, if any. */
    private readonly position: Position | undefined,
    /** From `@cached`. */
    private readonly maxAgeSeconds: number | undefined,
  ) {}

  /** Whether a scan was read for this request, rather than kept from an earlier one. */
  isOwn(scan: KeptScan): boolean {
    return !this.reused.has(scan);
  }

  /**
   * Reads the start of the list with whole rows, for this list alone. Most lists end there, and then
   * their page takes no second call.
   */
  async tryWholeRows(
    keeping: Keeping,
    headSize: number,
    isEnough: (scan: KeptScan) => boolean,
  ): Promise<void> {
    const scan = this.start(keeping, headSize);
    await scan.readUntil(this.operation, () => scan.branchStarts.length > 0);
    if (isEnough(scan)) this.current = scan;
  }

  isKnownToBeLong(): boolean {
    return this.store.find(this.key.list, (scan) => scan.isLong) !== undefined;
  }

  /** Runs `work` on a scan that keeps what it needs. `work` reads as far as it has to. */
  async use<Result>(keeping: Keeping, work: (scan: KeptScan) => Promise<Result>): Promise<Result> {
    this.operation.budget.check();
    const { current } = this;
    const found = current?.covers(keeping) && !current.hasFailed ? current : this.find(keeping);
    if (found && found !== current && !found.isFresh) this.reused.add(found);
    try {
      return await this.run(found ?? this.startShared(keeping), work);
    } catch (error) {
      // The page id that a scan has kept may have expired.
      if (!found?.isLong || !isRefusal(error)) throw error;
      return this.run(this.find(keeping) ?? this.startShared(keeping), work);
    }
  }

  /** Stops the use of a scan that holds only the start of the list, with whole rows. */
  dropUnshared(): void {
    if (!this.current?.keeper && !this.current?.isComplete) this.current = undefined;
  }

  private async run<Result>(
    scan: KeptScan,
    work: (scan: KeptScan) => Promise<Result>,
  ): Promise<Result> {
    this.current = scan;
    const result = await work(scan);
    if (this.maxAgeSeconds !== undefined) this.operation.reportAge(scan.startedAt);
    return result;
  }

  private find(keeping: Keeping): KeptScan | undefined {
    const { position, maxAgeSeconds } = this;
    const now = Date.now();
    const continuesWalk = (scan: KeptScan): boolean =>
      position !== undefined &&
      !this.operation.options.isLive &&
      scan.isLong &&
      now - scan.endedAt <= WALK_MS &&
      (position.walk === undefined || scan.walks.has(position.walk));
    const isRecent = (scan: KeptScan): boolean =>
      maxAgeSeconds !== undefined && now - scan.startedAt < maxAgeSeconds * 1000;
    return this.store.find(
      this.key.list,
      (scan) =>
        !scan.hasFailed &&
        scan.covers(keeping) &&
        (scan.isFresh || continuesWalk(scan) || isRecent(scan)),
    );
  }

  private startShared(keeping: Keeping): KeptScan {
    const scan = this.start(keeping, undefined);
    if (this.position?.walk !== undefined) scan.walks.add(this.position.walk);
    this.store.add(this.key.list, scan, this.key.length * PLAN_BYTES);
    return scan;
  }

  private start(keeping: Keeping, headSize: number | undefined): KeptScan {
    const { object, searches, tests, keyFields, visibility } = this.plan;
    const subjects = [...tests.subjects, ...keeping.columns];
    const own = unionOf(keeping.rowFields ?? [], keyFields);
    const scan = new Scan({
      ...{ wapiType: object.wapiType, plan: searches, tests, subjects, keyFields, headSize },
      fields: askFor(object, withSubjects(own, [...subjects, ...(visibility?.subjects ?? [])])),
      isVisible: visibility?.passes,
      // The store's memory budget covers the rows that a shared scan keeps.
      isLight: headSize === undefined,
    });
    return new KeptScan(scan, keeping);
  }

  /** Scans of rows that scopes may hide are shared only where the scopes are known to be equal. */
  private get store(): ScanStore {
    const { visibility } = this.plan;
    const isShareable = !visibility || visibility.key !== undefined;
    return isShareable ? this.operation.scans : this.operation.ownScans;
  }

  private get key(): { readonly list: string; readonly length: number } {
    if (this.knownKey) return this.knownKey;
    const { object, matchesKey, visibility } = this.plan;
    const { identity } = this.operation.options.connection;
    const text = JSON.stringify(matchesKey);
    const list = JSON.stringify([identity, object.wapiType, visibility?.key, hash('sha256', text)]);
    return (this.knownKey = { list, length: text.length });
  }
}
