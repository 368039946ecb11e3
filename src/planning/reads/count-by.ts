import type { Pausable } from '../../model/pausable.js';
import type { Json } from '../../wapi/json.js';
import type { Budget } from '../budget.js';
import type { KeptScan } from './kept-scan.js';
import { sortKeyOf, sortRows } from './sorting.js';
import type { Scalar, Subject } from './subject.js';

/** A count with no more values than this is remembered for as long as its scan. */
const MAX_REMEMBERED = 1000;

export interface ValueCount {
  readonly value: Json;
  readonly count: number;
}

const remembered = new WeakMap<KeptScan, Map<string, readonly ValueCount[]>>();

/** How many objects of a complete scan have each value, the commonest first. */
export async function countValues(
  scan: KeptScan,
  subject: Subject,
  budget: Budget,
): Promise<readonly ValueCount[]> {
  const known = remembered.get(scan) ?? new Map<string, readonly ValueCount[]>();
  let counts = known.get(subject.key);
  if (!counts) {
    budget.spendWork(scan.length);
    counts = await budget.pacer.run(count(scan, subject, budget));
    if (counts.length <= MAX_REMEMBERED) remembered.set(scan, known.set(subject.key, counts));
  } else {
    budget.spendRows(counts.length);
  }
  return counts;
}

function* count(scan: KeptScan, subject: Subject, budget: Budget): Pausable<ValueCount[]> {
  const counts = new Map<Scalar | undefined, number>();
  for (let row = 0; row < scan.length; row++) {
    const values = scan.valuesAt(subject, row).filter((value) => value !== '');
    for (const value of values.length > 1 ? new Set(values) : [values[0]]) {
      const before = counts.get(value);
      if (before === undefined) budget.spendRows(1);
      counts.set(value, (before ?? 0) + 1);
    }
    if (row % 1024 === 1023) yield;
  }
  const entries = [...counts];
  const order = yield* sortRows(entries.length, [
    { keyAt: (at) => entries[at]?.[1] ?? 0, isDescending: true },
    { keyAt: (at) => sortKeyOf(entries[at]?.[0]), isDescending: false },
    { keyAt: (at) => String(entries[at]?.[0]), isDescending: false },
  ]);
  return Array.from(order, (at) => {
    const [value, objects = 0] = entries[at] ?? [];
    return { value: value === undefined ? null : shown(subject, value), count: objects };
  });
}

/** A value as its field shows it. */
function shown({ field }: Subject, value: Scalar): Json {
  if (field?.value.kind === 'enum') return field.value.values.get(String(value)) ?? value;
  const isTime = field?.value.kind === 'timestamp' && typeof value === 'number';
  const time = isTime ? new Date(value * 1000) : undefined;
  return time && !Number.isNaN(time.getTime()) ? time.toISOString().replace('.000', '') : value;
}
