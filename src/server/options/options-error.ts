import type { z } from 'zod';

export interface OptionFault {
  /** Such as `wapi.url`. */
  readonly option: string;
  /** A sentence, or the rest of one that starts with the option's name. */
  readonly problem: string;
}

/** Holds every fault in a set of options, so that one round of edits mends them all. */
export class OptionsError extends Error {
  override readonly name = 'OptionsError';

  constructor(readonly faults: readonly OptionFault[]) {
    super([...new Set(faults.map(describeFault))].join('\n'));
  }
}

function describeFault({ option, problem }: OptionFault): string {
  if (problem.startsWith(option)) return problem;
  return /^[a-z]/.test(problem) ? `${option} ${problem}` : `${option}: ${problem}`;
}

export function faultsOf(error: z.ZodError | undefined): OptionFault[] {
  return (error?.issues ?? []).flatMap((issue) =>
    issue.code === 'unrecognized_keys'
      ? issue.keys.map((key) => ({
          option: [...issue.path, key].join('.'),
          problem: 'is not an option.',
        }))
      : { option: issue.path.join('.') || 'options', problem: issue.message },
  );
}
