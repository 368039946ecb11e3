import type { Search } from '../../wapi/batching/read.js';
import { GatewayError } from '../../wapi/gateway-error.js';
import type { JsonObject } from '../../wapi/json.js';
import { refIn } from '../../wapi/ref.js';
import type { RunningOperation } from '../running-operation.js';
import type { Branch, SearchPlan } from './search-plan.js';

/** The largest page that every grid is known to serve. */
export const MAX_PAGE_SIZE = 1000;

export interface ListRead {
  readonly wapiType: string;
  readonly plan: SearchPlan;
  readonly fields: readonly string[];
}

/** Every object that a plan matches, each once, up to `MAX_SCAN_ROWS`. */
export async function scan(operation: RunningOperation, list: ListRead): Promise<JsonObject[]> {
  const { wapiType, fields } = list;
  const { maxScanRows } = operation.options.limits;
  let scanned = 0;
  const count = (rows: number): void => {
    if ((scanned += rows) <= maxScanRows) return;
    throw new GatewayError(
      'LIMIT_EXCEEDED',
      `The grid cannot count, sort or merge, and doing it here would scan more than ${maxScanRows} objects (MAX_SCAN_ROWS); narrow the filter.`,
    );
  };

  const readAll = async (search: Search): Promise<readonly JsonObject[]> => {
    // Most lists are short, and an unpaged read can share a batch.
    const head = await operation.read({ wapiType, search, fields, maxRows: MAX_PAGE_SIZE + 1 });
    count(head.length);
    if (head.length <= MAX_PAGE_SIZE) return head;
    scanned -= head.length;
    const rows: JsonObject[] = [];
    let pageId: string | undefined;
    do {
      const read = { wapiType, search, fields, maxRows: MAX_PAGE_SIZE };
      const page = await operation.readPage(read, pageId);
      count(page.rows.length);
      operation.countDelivered(page.rows.length);
      rows.push(...page.rows);
      pageId = page.nextPageId;
    } while (pageId !== undefined);
    return rows;
  };

  const readBranch = async (branch: Branch): Promise<readonly JsonObject[]> => {
    const [rows = [], ...others] = await Promise.all(branch.map(readAll));
    const refSets = others.map((other) => new Set(other.map(refIn)));
    return rows.filter((row) => refSets.every((refs) => refs.has(refIn(row))));
  };

  return withoutRepeats((await Promise.all(list.plan.branches.map(readBranch))).flat());
}

export function withoutRepeats(rows: readonly JsonObject[]): JsonObject[] {
  return [...new Map(rows.map((row) => [refIn(row) ?? row, row])).values()];
}

/** The plan's searches, where reading one after another gives each object once. */
export function plainSearches({ branches, mayOverlap }: SearchPlan): Search[] | undefined {
  return mayOverlap || branches.some((branch) => branch.length > 1) ? undefined : branches.flat();
}
