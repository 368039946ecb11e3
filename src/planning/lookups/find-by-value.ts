import DataLoader from 'dataloader';
import type { Search } from '../../wapi/batching/read.js';
import type { JsonObject } from '../../wapi/json.js';
import { escapePattern } from '../reads/literal-pattern.js';
import { readAll } from '../reads/matches.js';
import type { RunningOperation } from '../running-operation.js';

// A look-up takes a search for each type of record, so a hundred would make thousands of batch
// members. Here the searches that are asked for together are counted first. If they fit one batch,
// each goes as it is. If not, those that differ only in their value become one `^(a|b|c)$`, and the
// rows are dealt out by the value that they hold.

/** The objects of one type that hold one of some values. */
export interface ValueSearch {
  readonly wapiType: string;
  readonly term: string;
  readonly values: readonly string[];
  /** Further terms, such as the view. */
  readonly within: Search;
  readonly fields: readonly string[];
  /** Reads the values back from a row. Only a search that has it can be merged with others. */
  readonly valuesIn?: ((row: JsonObject) => readonly string[]) | undefined;
  /** The term cannot be matched exactly by these values, so even one goes as a pattern. */
  readonly needsPattern?: boolean;
}

type Rows = readonly JsonObject[];

/** A grid that takes no pattern in a batch gets it in a URL, which holds 8 kB once it is encoded. */
const MAX_PATTERN_LENGTH = 2500;
/** The rows that all reads together may ask for, which keeps them in one call. */
const ROWS_A_ROUND = 50_000;
const MAX_ROWS_A_READ = 1000;
/** Enough for what cannot be merged, such as a network's ranges, and small enough for 500 a call. */
const ROWS_OF_A_PART = 100;

const loaders = new WeakMap<RunningOperation, DataLoader<ValueSearch, Promise<Rows>[]>>();

export async function findByValue(operation: RunningOperation, search: ValueSearch): Promise<Rows> {
  let loader = loaders.get(operation);
  if (!loader) {
    // Ahead of the operation's own loader, so that these reads join its batch.
    const options = { cache: false, batchScheduleFn: operation.budget.pacer.whenLast };
    loader = new DataLoader((all) => Promise.resolve(startReads(operation, all)), options);
    loaders.set(operation, loader);
  }
  const rows = (await Promise.all(await loader.load(search))).flat();
  operation.budget.spendRows(rows.length);
  return rows;
}

/** For each search, the rows of each of its values. */
function startReads(
  operation: RunningOperation,
  searches: readonly ValueSearch[],
): Promise<Rows>[][] {
  const groups = new Map<string, { search: ValueSearch; values: Set<string> }>();
  const keyed = searches.map((search) => {
    const { wapiType, term, within, fields, needsPattern } = search;
    const key = JSON.stringify([wapiType, term, within, fields, needsPattern]);
    const group = groups.get(key) ?? { search, values: new Set() };
    groups.set(key, group);
    for (const value of search.values) group.values.add(value);
    return { key, values: search.values };
  });
  const total = [...groups.values()].reduce((sum, { values }) => sum + values.size, 0);
  const mustMerge = total > operation.options.limits.batchSize;
  const rowsAValue = Math.ceil(ROWS_A_ROUND / total);

  const rowsByKey = new Map<string, Map<string, Promise<Rows>>>();
  for (const [key, { search, values }] of groups) {
    const { term, valuesIn, needsPattern } = search;
    const byValue = new Map<string, Promise<Rows>>();
    rowsByKey.set(key, byValue);
    if (!valuesIn || !(needsPattern || (mustMerge && values.size > 1))) {
      const rows = valuesIn ? rowsAValue : Math.min(rowsAValue, ROWS_OF_A_PART);
      for (const value of values) {
        byValue.set(value, readWhole(operation, search, [term, value], rows));
      }
      continue;
    }
    for (const part of cutByLength(values)) {
      const pattern = `^(${part.map(escapePattern).join('|')})$`;
      const read = readWhole(operation, search, [`${term}~`, pattern], rowsAValue * part.length);
      const dealt = read.then((rows) => dealOut(rows, valuesIn));
      for (const value of part) {
        byValue.set(
          value,
          dealt.then((rows) => rows.get(value) ?? []),
        );
      }
    }
  }
  return keyed.map(({ key, values }) =>
    values.flatMap((value) => rowsByKey.get(key)?.get(value) ?? []),
  );
}

async function readWhole(
  operation: RunningOperation,
  { wapiType, within, fields }: ValueSearch,
  term: Search[number],
  expectedRows: number,
): Promise<Rows> {
  const read = { wapiType, search: [term, ...within], fields };
  const maxRows = Math.min(expectedRows, MAX_ROWS_A_READ) + 1;
  const rows = await operation.read({ ...read, maxRows });
  return rows.length < maxRows ? rows : readAll(operation, read);
}

function cutByLength(values: Iterable<string>): string[][] {
  const parts: string[][] = [];
  let length = Infinity;
  for (const value of values) {
    if (length + value.length > MAX_PATTERN_LENGTH) {
      parts.push([]);
      length = 0;
    }
    parts.at(-1)?.push(value);
    length += value.length + 1;
  }
  return parts;
}

function dealOut(
  rows: Rows,
  valuesIn: NonNullable<ValueSearch['valuesIn']>,
): Map<string, JsonObject[]> {
  const byValue = new Map<string, JsonObject[]>();
  for (const row of rows) {
    for (const value of new Set(valuesIn(row))) {
      const others = byValue.get(value);
      if (others) others.push(row);
      else byValue.set(value, [row]);
    }
  }
  return byValue;
}
