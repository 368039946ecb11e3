import type { AllocationKind } from '../../model/model.js';
import { type JsonObject, listOf, textOf } from '../../wapi/json.js';
import { normalizeCidr, normalizeIp } from '../text/addresses.js';
import type { Source } from './allocation-source.js';

/** The parameters that the grid's `next_available_*` functions share. */
export function functionParameters(kind: AllocationKind, input: JsonObject): JsonObject {
  const normalize = kind === 'ip' ? normalizeIp : normalizeCidr;
  const exclude = listOf(input.exclude).map((entry) => normalize(textOf(entry) ?? ''));
  return {
    ...(kind === 'network' && { cidr: input.prefixLength }),
    ...(exclude.length > 0 && { exclude }),
  };
}

export const ALLOCATION_FUNCTIONS = {
  ip: { name: 'next_available_ip', resultField: 'ips' },
  network: { name: 'next_available_network', resultField: 'networks' },
} as const;

/** The value by which the grid allocates inside a write. Unlike `func:…`, it takes any view name. */
export function inlineAllocation(
  kind: AllocationKind,
  source: Source,
  parameters: JsonObject,
): JsonObject {
  return {
    _object_function: ALLOCATION_FUNCTIONS[kind].name,
    _object_ref: source.ref,
    _result_field: ALLOCATION_FUNCTIONS[kind].resultField,
    ...(Object.keys(parameters).length > 0 && { _parameters: parameters }),
  };
}
