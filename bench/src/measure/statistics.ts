export function percentile(values: readonly number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  const place = share * (sorted.length - 1);
  const [below = NaN, above = below] = sorted.slice(Math.floor(place));
  return below + (above - below) * (place % 1);
}

export function median(values: readonly number[]): number {
  return percentile(values, 0.5);
}

export function medianOf<Key extends string>(
  samples: readonly Readonly<Record<Key, number>>[],
  key: Key,
): number {
  return median(samples.map((sample) => sample[key]));
}

export async function timed<Result>(
  work: () => Promise<Result>,
): Promise<{ ms: number; result: Result }> {
  const start = performance.now();
  const result = await work();
  return { ms: performance.now() - start, result };
}
