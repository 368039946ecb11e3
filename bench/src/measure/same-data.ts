import { deepStrictEqual } from 'node:assert';

/** Undoes what tells GraphQL from WAPI: the spelling of names, connections, and null for unset. */
function canonical(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(canonical);
  if (typeof value !== 'object' || value === null) return value;
  if ('nodes' in value) return canonical(value.nodes);
  return Object.fromEntries(
    Object.entries(value)
      .filter(([, each]) => each !== null)
      .map(([name, each]) => [name.replaceAll('_', '').toLowerCase(), canonical(each)]),
  );
}

/** Throws unless a contender's answer holds the very data that is expected. */
export function checkSameData(contender: string, answer: unknown, expected: unknown): void {
  try {
    deepStrictEqual(canonical(answer), canonical(expected));
  } catch (cause) {
    throw new Error(`"${contender}" returned other data than the rest.`, { cause });
  }
}

/** Throws unless there are as many rows as the scenario claims, so that none can win by no work. */
export function checkCount(rows: readonly unknown[], count: number): void {
  if (rows.length !== count) throw new Error(`${rows.length} rows came in place of ${count}.`);
}
