export type Samples<Contender, Sample> = (contender: Contender) => readonly Sample[];

/** Takes one sample of each contender a round. Each round starts with another, to even out drift. */
export async function interleave<Contender, Sample>(
  rounds: number,
  contenders: readonly Contender[],
  sample: (contender: Contender) => Promise<Sample>,
): Promise<Samples<Contender, Sample>> {
  const samples = new Map(contenders.map((contender): [Contender, Sample[]] => [contender, []]));
  for (let round = 0; round < rounds; round++) {
    const first = round % contenders.length;
    for (const contender of [...contenders.slice(first), ...contenders.slice(0, first)]) {
      samples.get(contender)?.push(await sample(contender));
    }
  }
  return (contender) => samples.get(contender) ?? [];
}
