import { createHash } from 'node:crypto';

/** Gives numbers from 0 up to 1. */
export type Random = () => number;

export function seededRandom(seed: string): Random {
  let turn = 0;
  return () => createHash('md5').update(`${seed} ${turn++}`).digest().readUInt32BE() / 2 ** 32;
}

/** One of the names, each as often as its weight says. */
export function drawFrom<Name extends string>(
  weights: Readonly<Record<Name, number>>,
  random: Random,
): Name {
  let left = random() * Object.values<number>(weights).reduce((sum, weight) => sum + weight, 0);
  for (const name in weights) {
    left -= weights[name];
    if (left < 0) return name;
  }
  throw new Error('There is nothing to draw from.');
}

export function pickFrom<Item>(items: readonly Item[], random: Random): Item {
  const item = items[Math.floor(random() * items.length)];
  if (item === undefined) throw new Error('There is nothing to pick from.');
  return item;
}
