import { GatewayError } from '../../wapi/gateway-error.js';
import { isJsonList, isJsonObject, type Json } from '../../wapi/json.js';
import { parseRefIn } from '../../wapi/ref.js';
import type { WriteCall } from './write.js';

/** One answer for each call. Every call but a function must say which object it was about. */
export function answersIn(answer: Json, calls: readonly WriteCall[], asRequest: boolean): Json[] {
  const result = !asRequest && isJsonObject(answer) && 'result' in answer ? answer.result : answer;
  const answers = (asRequest && isJsonList(result) ? result : [result ?? null]).map(unwrap);
  const isAnswered = (call: WriteCall, index: number): boolean =>
    call.options?._function !== undefined || parseRefIn(answers[index]) !== undefined;
  if (answers.length === calls.length && calls.every(isAnswered)) return answers;
  throw calls.every((call) => call.onlyLooks)
    ? new GatewayError('GRID_ERROR', 'The grid did not answer with what it was asked for.')
    : inDoubt('The grid accepted the write, but its answer does not say what was done.');
}

/** Infoblox's guide shows the answer to one update as a list of one. */
function unwrap(answer: Json): Json {
  return isJsonList(answer) && answer.length === 1 ? (answer[0] ?? null) : answer;
}

/**
 * A grid can fail internally while it works out return fields. Whether it has committed the write
 * by then is unknown, so that must not be reported as a refusal.
 */
export function judgeFailure(error: Error, calls: readonly WriteCall[]): Error {
  const isInternal =
    error instanceof GatewayError && error.code === 'GRID_ERROR' && error.wapi?.code !== undefined;
  const returnsFields = calls.some((call) => !call.onlyLooks && call.returnFields?.length);
  return isInternal && returnsFields
    ? inDoubt(
        `The grid failed during the write or while reading its result: ${error.wapi.text}`,
        error,
      )
    : error;
}

function inDoubt(cause: string, original?: GatewayError): GatewayError {
  const message = `${cause.replace(/\.?$/, '.')} Read the object before you try again.`;
  return new GatewayError('OUTCOME_UNKNOWN', message, {
    wapi: original?.wapi,
    writeEnded: original?.writeEnded,
  });
}
