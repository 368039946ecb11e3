import { randomBytes } from 'node:crypto';
import type { AllocationKind } from '../../model/model.js';
import { badInput } from '../../wapi/gateway-error.js';
import { type Json, type JsonObject, listOf, objectOf, textOf } from '../../wapi/json.js';
import { parseRefIn } from '../../wapi/ref.js';
import {
  ALLOCATION_FUNCTIONS,
  functionParameters,
  inlineAllocation,
} from './allocation-function.js';
import { findSource, type Source } from './allocation-source.js';
import { isTask } from './object-plan.js';
import type { StepContext, Write, WriteCall, WritePlan } from './write.js';

const MAX_COUNT = 1000;

export interface NextAvailablePayload {
  readonly values: readonly Json[];
  readonly reserved: boolean;
  readonly networkView: string | undefined;
  /** The objects made, or the tasks that are to make them. */
  readonly reservations: readonly Json[];
}

interface Reservation {
  readonly wapiType: string;
  readonly field: string;
  readonly data: () => JsonObject;
}

const RESERVATIONS: Readonly<Record<AllocationKind, Readonly<Record<4 | 6, Reservation>>>> = {
  ip: {
    4: { wapiType: 'fixedaddress', field: 'ipv4addr', data: () => ({ mac: '00:00:00:00:00:00' }) },
    // IPv6 has no reservation as such, so the address is fixed to a DUID that no client has.
    6: { wapiType: 'ipv6fixedaddress', field: 'ipv6addr', data: () => ({ duid: randomDuid() }) },
  },
  network: {
    4: { wapiType: 'network', field: 'network', data: () => ({}) },
    6: { wapiType: 'ipv6network', field: 'network', data: () => ({}) },
  },
};

function randomDuid(): string {
  return `0004${randomBytes(16).toString('hex')}`.replace(/..(?!$)/g, '$&:');
}

/** The mutations `nextAvailableIp` and `nextAvailableNetwork`. */
export function nextAvailableWrite(kind: AllocationKind): Write {
  return {
    async plan(context, args) {
      const count = typeof args.count === 'number' ? args.count : 1;
      if (count < 1 || count > MAX_COUNT) {
        throw badInput(`"count" is ${count}, but must be from 1 to ${MAX_COUNT}.`);
      }
      if (args.reserve !== true && typeof args.comment === 'string') {
        throw badInput('"comment" is for the reservations, so it needs "reserve: true".');
      }
      const parameters = functionParameters(kind, args);
      const query = {
        kind,
        input: objectOf(args.from),
        families: [4, 6],
        networkView: undefined,
      } as const;
      const source = await findSource(context, query);
      return args.reserve === true
        ? reservePlan(context, kind, source, count, parameters, textOf(args.comment))
        : lookPlan(kind, source, count, parameters);
    },
  };
}

function lookPlan(
  kind: AllocationKind,
  source: Source,
  count: number,
  parameters: JsonObject,
): WritePlan {
  const { name, resultField } = ALLOCATION_FUNCTIONS[kind];
  const { wapiType, networkView } = source;
  const call: WriteCall = {
    method: 'POST',
    wapiType,
    target: parseRefIn(source.ref)?.id ?? source.ref,
    data: { num: count, ...parameters },
    options: { _function: name },
    onlyLooks: true,
  };
  return {
    calls: [call],
    // In a transaction, a later step may go on to take what this one saw.
    lockKeys: source.lockKeys,
    networkView,
    output: (field, index) =>
      field === resultField && index !== undefined && index < count
        ? { call: 0, path: `${field}[${index}]` }
        : undefined,
    toPayload: ([answer]): NextAvailablePayload => ({
      values: listOf(objectOf(answer)[resultField]),
      reserved: false,
      networkView,
      reservations: [],
    }),
  };
}

function reservePlan(
  { operation }: StepContext,
  kind: AllocationKind,
  source: Source,
  count: number,
  parameters: JsonObject,
  comment: string | undefined,
): WritePlan {
  const { wapiType, field, data } = RESERVATIONS[kind][source.family];
  const { networkView, lockKeys } = source;
  operation.authorize('write', wapiType);
  const calls = Array.from({ length: count }, (): WriteCall => ({
    method: 'POST',
    wapiType,
    target: wapiType,
    data: {
      [field]: inlineAllocation(kind, source, parameters),
      network_view: networkView,
      comment,
      ...data(),
    },
    returnFields: [field],
  }));
  return {
    calls,
    lockKeys,
    networkView,
    output: (name, index) =>
      name === ALLOCATION_FUNCTIONS[kind].resultField && index !== undefined && index < count
        ? { call: index, path: field }
        : undefined,
    toPayload: (answers): NextAvailablePayload => ({
      values: answers.flatMap(
        (answer) => objectOf(answer)[field] ?? valueInRef(kind, answer, wapiType),
      ),
      reserved: !answers.some((answer) => isTask(answer, wapiType)),
      networkView,
      reservations: answers,
    }),
  };
}

/** A member of `/request` may answer with its ref alone, whose display name starts with the value. */
function valueInRef(kind: AllocationKind, answer: Json, wapiType: string): string[] {
  const ref = parseRefIn(answer);
  if (typeof answer !== 'string' || ref?.type !== wapiType) return [];
  const parts = answer.slice(ref.id.length + 1).split('/');
  return [decodeURIComponent(parts.slice(0, kind === 'ip' ? 1 : 2).join('/'))];
}
