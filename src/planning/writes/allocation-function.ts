import type { AllocationKind, Model } from '../../model/model.js';
import { ALLOCATION_FUNCTIONS, SAFE_LOOK_SIZE } from '../../model/tables/allocation.js';
import { isRefusal } from '../../wapi/batching/read.js';
import { badInput, GatewayError } from '../../wapi/gateway-error.js';
import { type JsonObject, listOf, objectOf, textOf } from '../../wapi/json.js';
import type { RunningOperation } from '../running-operation.js';
import { normalizeCidr, normalizeIp } from '../text/addresses.js';
import { Transaction } from './transaction.js';
import { answersIn } from './write-answers.js';
import type { Data, Demand, Source, WriteCall } from './write.js';

// The grid's `next_available_*` functions, called inside a write or on their own.

type Wanted = Pick<Demand, 'kind' | 'prefixLength' | 'exclude'>;

/** The grids that have refused to offer many values at once, and then offered them by few. */
export const gridsThatCapLooks = new WeakSet<Model>();

export function wantedBy(kind: AllocationKind, input: JsonObject): Wanted {
  const normalize = kind === 'ip' ? normalizeIp : normalizeCidr;
  const exclude = listOf(input.exclude).map((entry) => normalize(textOf(entry) ?? ''));
  const { prefixLength } = input;
  if (typeof prefixLength !== 'number') return { kind, prefixLength: undefined, exclude };
  if (prefixLength >= 1 && prefixLength <= 128) return { kind, prefixLength, exclude };
  throw badInput(`"prefixLength" is ${prefixLength}, but must be from 1 to 32, or 128 for IPv6.`);
}

function parametersOf({ prefixLength, exclude }: Wanted): JsonObject {
  return {
    ...(prefixLength !== undefined && { cidr: prefixLength }),
    ...(exclude.length > 0 && { exclude }),
  };
}

/**
 * Makes `slot` the value by which the grid allocates inside a write. Unlike `func:…`, this form
 * takes `exclude` and any view's name.
 */
export function allocateInline(slot: Data, wanted: Wanted, source: Source): Data {
  const parameters = parametersOf(wanted);
  return Object.assign(slot, {
    _object_function: ALLOCATION_FUNCTIONS[wanted.kind].name,
    _object: source.wapiType,
    _object_parameters: source.keys,
    _result_field: ALLOCATION_FUNCTIONS[wanted.kind].resultField,
    ...(Object.keys(parameters).length > 0 && { _parameters: parameters }),
  });
}

export function lookCall(wanted: Wanted, source: Source, count: number): WriteCall {
  return {
    method: 'POST',
    wapiType: source.wapiType,
    target: source.id,
    data: { num: count, ...parametersOf(wanted) },
    options: { _function: ALLOCATION_FUNCTIONS[wanted.kind].name },
    onlyLooks: true,
  };
}

export function mayBeCapped(error: unknown, count: number): boolean {
  return count > SAFE_LOOK_SIZE && isRefusal(error) && error.code === 'BAD_USER_INPUT';
}

/** Free values of a source. `shortage` is the grid's word that it has no more than these. */
export interface Offer {
  readonly values: readonly string[];
  readonly shortage?: GatewayError;
}

/**
 * Asks for `count` free values. The function gives all or none, so finding how many a nearly full
 * source still has takes a few calls, which are made only if `takesFewer`.
 */
export async function lookForFree(
  operation: RunningOperation,
  wanted: Wanted,
  source: Source,
  count: number,
  takesFewer: boolean,
): Promise<Offer> {
  const values: string[] = [];
  let shortage: GatewayError | undefined;
  let wasCapped = false;
  let size = gridsThatCapLooks.has(operation.model) ? SAFE_LOOK_SIZE : count;
  while (values.length < count && size > 0) {
    size = Math.min(size, count - values.length);
    try {
      const exclude = [...wanted.exclude, ...values];
      values.push(...(await look(operation, { ...wanted, exclude }, source, size)));
      if (wasCapped) gridsThatCapLooks.add(operation.model);
    } catch (error) {
      if (mayBeCapped(error, size)) {
        [wasCapped, size] = [true, SAFE_LOOK_SIZE];
        continue;
      }
      if (!takesFewer || !isRefusal(error) || error.code !== 'EXHAUSTED') throw error;
      // Most sources of a pool that lack room have none at all, which one more call shows.
      const isFull =
        !shortage && size > 2 && (await lookForFree(operation, wanted, source, 1, true)).shortage;
      size = isFull ? 0 : size >> 1;
      shortage = error;
    }
  }
  return { values, ...(shortage && values.length < count && { shortage }) };
}

async function look(
  operation: RunningOperation,
  wanted: Wanted,
  source: Source,
  count: number,
): Promise<string[]> {
  const calls = [lookCall(wanted, source, count)];
  operation.budget.spendReads(1);
  const sent = await operation.options.connection.send(new Transaction().toCall(calls, false));
  const [answer] = answersIn(sent, calls, false);
  const offered = listOf(objectOf(answer)[ALLOCATION_FUNCTIONS[wanted.kind].resultField]);
  const values = offered.flatMap((value) => textOf(value) ?? []);
  if (values.length > 0) return values.slice(0, count);
  throw new GatewayError('GRID_ERROR', 'The grid did not answer with what it was asked for.');
}
