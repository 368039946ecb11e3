import { isRefusal } from '../../wapi/batching/read.js';
import { GatewayError, toError } from '../../wapi/gateway-error.js';
import type { JsonObject } from '../../wapi/json.js';

/** A `note` tells of the grid without judging it. */
export type Verdict = 'ok' | 'note' | 'skip' | 'warn' | 'fail';

/** `subject` and `facts` go into a report, so neither may hold a name, an address or a value. */
export interface Finding {
  readonly verdict: Verdict;
  readonly subject: string;
  readonly facts?: JsonObject;
  /** What the screen shows in place of the subject. */
  readonly headline?: string;
  /** For the screen alone. */
  readonly details?: readonly string[];
}

/** One thing that the gateway takes for granted. */
export interface Check<Target> {
  readonly assumption: string;
  /** `fail` where answers would be wrong or missing; `warn` where the gateway gets by. */
  readonly severity: 'warn' | 'fail';
  /** What follows when it does not hold, and what to do about it. */
  readonly advice: string;
  /** Resolves to whether it holds. A refusal by the grid means that it does not. */
  test(target: Target): Promise<boolean>;
}

export const REPORT_IT = 'No setting changes this: report it, with the file that --report saves.';

/** The grid lacks what a check needs, which says nothing about the assumption. */
export class Untestable extends Error {}

/** For `catch`, on a step that only prepares a check. */
export function untestableIfRefused(error: unknown): never {
  throw isRefusal(error) ? new Untestable(error.message) : error;
}

/** What a report may say of an error, whose text can quote the grid's data. */
function errorFacts(error: unknown): JsonObject {
  if (!(error instanceof GatewayError)) return {};
  return { errorCode: error.code, httpStatus: error.wapi?.status };
}

export function failure(
  verdict: Verdict,
  subject: string,
  error: unknown,
  ...advice: string[]
): Finding {
  return {
    verdict,
    subject,
    facts: errorFacts(error),
    details: [toError(error).message, ...advice],
  };
}

export async function runCheck<Target>(check: Check<Target>, target: Target): Promise<Finding> {
  const { assumption: subject, severity, advice } = check;
  try {
    if (await check.test(target)) return { verdict: 'ok', subject };
    return { verdict: severity, subject, details: ['It does not hold on this grid.', advice] };
  } catch (error) {
    if (error instanceof Untestable) return failure('skip', subject, error);
    if (isRefusal(error)) return failure(severity, subject, error, advice);
    return failure('fail', subject, error, 'Run doctor again once it answers.');
  }
}
