import { breaks, type Context } from '../context.js';
import {
  entriesOf,
  isObject,
  listOf,
  objectOf,
  own,
  show,
  textOf,
  type Json,
  type JsonObject,
} from '../json.js';
import { formatAddress, parseAddress } from '../net/address.js';
import { formatCidr, parseCidr } from '../net/cidr.js';
import { dataError, invalidValue, missingMember, protoError, unknownField } from '../refusal.js';
import { defaultNetworkView } from '../rules/find-view.js';
import type { Row } from '../store/table.js';
import { callFunction } from './call-function.js';
import { resolveRef } from './rows.js';
import { pickOne, searchAll } from './search.js';

interface InlineCall {
  readonly source: Row;
  readonly name: string;
  readonly parameters: JsonObject;
  readonly resultField: string;
}

const LONG_FORM_KEYS = [
  '_object_function',
  '_parameters',
  '_result_field',
  '_object',
  '_object_parameters',
  '_object_ref',
];

function findSource(context: Context, type: string, terms: JsonObject): Row {
  const source = pickOne(context, searchAll(context, type, entriesOf(terms)));
  if (!source) throw dataError(`No ${type} matches ${JSON.stringify(terms)} for the function call`);
  return source;
}

function readLongForm(context: Context, call: JsonObject): InlineCall {
  const stray = Object.keys(call).find((key) => !LONG_FORM_KEYS.includes(key));
  if (stray !== undefined) throw unknownField(stray);
  if (call._object_ref !== undefined && !context.behaviour.objectRefInAllocations) {
    throw unknownField('_object_ref');
  }
  if (call._object !== undefined && breaks(context, 'allocationBySearch'))
    throw unknownField('_object');
  const needed = ['_object_function', '_result_field'];
  if (call._object_ref === undefined) needed.push('_object', '_object_parameters');
  const missing = needed.find((key) => call[key] === undefined);
  if (missing !== undefined) throw missingMember(missing);
  return {
    source:
      call._object_ref === undefined
        ? findSource(context, show(call._object), objectOf(call._object_parameters))
        : resolveRef(context, show(call._object_ref)),
    name: show(call._object_function),
    parameters: objectOf(call._parameters),
    resultField: show(call._result_field),
  };
}

/** A ref, or a network or `first-last` range with an optional network view. */
function findShortSource(
  context: Context,
  parts: string[],
  wantsContainer: boolean,
): Row | undefined {
  const [source = '', view = defaultNetworkView(context), ...rest] = parts;
  if (/^(ipv6)?(network|networkcontainer|range)\//.test(source)) return resolveRef(context, source);
  if (rest.length > 0) return undefined;
  const cidr = parseCidr(source);
  if (cidr) {
    const type = wantsContainer ? cidr.family.container : cidr.family.network;
    return findSource(context, type, { network: formatCidr(cidr), network_view: view });
  }
  const [first, last] = source.split('-').map(parseAddress);
  if (!first || !last || wantsContainer) return undefined;
  return findSource(context, first.family.range, {
    start_addr: formatAddress(first.family, first.value),
    end_addr: formatAddress(last.family, last.value),
    network_view: view,
  });
}

function readShortForm(context: Context, field: string, text: string): InlineCall {
  const [, kind, list = ''] = /^func:nextavailable(ip|network):\s*(.+)$/.exec(text) ?? [];
  const parts = list.split(',');
  const cidr = kind === 'network' ? Number(parts.pop()) : undefined;
  const source = kind && findShortSource(context, parts, kind === 'network');
  if (!source) throw invalidValue(field, text, 'Invalid function call');
  const resultField = kind === 'ip' ? 'ips' : 'networks';
  return { source, name: `next_available_${kind}`, parameters: { cidr }, resultField };
}

/** Makes the calls, `func:…` or `{_object_function: …}`, of one write. No two get the same result. */
export function inlineCallEvaluator(context: Context): (field: string, call: Json) => Json {
  const given = new Map<string, Json[]>();
  return (field, call) => {
    const { source, name, parameters, resultField } = isObject(call)
      ? readLongForm(context, call)
      : readShortForm(context, field, textOf(call));
    // An address of one family cannot be excluded from a network of the other.
    const kind = `${name} ${source.type.startsWith('ipv6') ? 'IPv6' : 'IPv4'}`;
    const taken = given.get(kind) ?? [];
    const exclude = [...listOf(parameters.exclude), ...taken];
    const input = taken.length > 0 ? { ...parameters, exclude } : parameters;
    const [result] = listOf(
      own(callFunction(context, source.type, name, input, source), resultField),
    );
    if (result === undefined) throw protoError(`Invalid _result_field: ${resultField}`);
    if (!breaks(context, 'distinctInOneWrite')) given.set(kind, [...taken, result]);
    return result;
  };
}
