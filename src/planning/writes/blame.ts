import type { GatewayError } from '../../wapi/gateway-error.js';
import { textsIn, type Transaction } from './transaction.js';
import type { WriteCall, WritePlan } from './write.js';

/** Where the grid's error texts name a value: in quotes, after a colon, or as an address or ref. */
const NAMED_VALUES = [
  /'([^']+)'/g,
  /"([^"]+)"/g,
  /: ([^:]+)$/g,
  /^(?:Reference|View|Network View) (.+) not found$/g,
  /([\da-f]*[.:][\da-f.:]*[\da-f:](?:\/\d+)?)/g,
];

/** Errors that name no value, but that only some kinds of call can meet. */
const CALLS_BY_ERROR: readonly (readonly [RegExp, (call: WriteCall) => boolean])[] = [
  [/available IP/, (call) => allocates(call, 'next_available_ip')],
  [/number of networks/, (call) => allocates(call, 'next_available_network')],
  [
    /parent network for the DHCP range/,
    (call) => call.wapiType.endsWith('range') && !call.onlyLooks,
  ],
  [
    /A parent was not found/,
    (call) => /^(record:|zone_)/.test(call.wapiType) && call.data !== undefined,
  ],
];

function allocates(call: WriteCall, functionName: string): boolean {
  return call.options?._function === functionName || textsIn(call).includes(functionName);
}

/**
 * The index of the plan that a failed transaction's error is about. A grid is not known to say, so
 * this goes by what the error mentions, and names a plan only when that leaves no doubt.
 */
export function planAtFault(
  transaction: Transaction,
  plans: readonly WritePlan[],
  error: GatewayError,
): number | undefined {
  if (plans.length === 1) return 0;
  const text = error.wapi?.text ?? '';
  const tests = CALLS_BY_ERROR.filter(([pattern]) => pattern.test(text)).map(([, test]) => test);
  // The step that lacks a field is the one that does not mention it.
  const namesValue = tests.length === 0 && !text.includes('missing');
  if (namesValue) {
    const values = NAMED_VALUES.flatMap((pattern) =>
      [...text.matchAll(pattern)].map(([, value]) => value),
    );
    tests.push(...values.map((value) => (call: WriteCall) => textsIn(call).includes(value ?? '')));
  }
  const suspects = tests
    .map((test) => plans.flatMap((plan, index) => (plan.calls.some(test) ? [index] : [])))
    .filter((indexes) => indexes.length > 0);
  const common = suspects[0]?.filter((index) => suspects.every((each) => each.includes(index)));
  const [index, another] = common ?? [];
  if (index === undefined || another !== undefined) return undefined;
  if (!namesValue) return index;
  // The value that the error names may have reached a later step through @use.
  const isPassedOn = plans[index]?.calls.some((source) =>
    plans.some((plan) => plan.calls.some((call) => transaction.passesText(source, call))),
  );
  return isPassedOn ? undefined : index;
}
