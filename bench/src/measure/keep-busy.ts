/** Has `callers` loops do `work` over and over for a time. Gives how often it was done. */
export async function keepBusy(
  callers: number,
  durationMs: number,
  work: (turn: number) => Promise<unknown>,
): Promise<number> {
  const end = performance.now() + durationMs;
  let turns = 0;
  const loop = async (): Promise<void> => {
    while (performance.now() < end) await work(turns++);
  };
  await Promise.all(Array.from({ length: callers }, loop));
  return turns;
}
