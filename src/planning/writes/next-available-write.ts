import { randomBytes } from 'node:crypto';
import type { AllocationKind } from '../../model/model.js';
import {
  ALLOCATION_FUNCTIONS,
  RESERVATIONS,
  SAFE_LOOK_SIZE,
} from '../../model/tables/allocation.js';
import { PLACE } from '../../model/tables/identity.js';
import { badInput } from '../../wapi/gateway-error.js';
import { type Json, type JsonObject, listOf, objectOf, textOf } from '../../wapi/json.js';
import { parseRefIn } from '../../wapi/ref.js';
import { allocateInline, lookCall, wantedBy } from './allocation-function.js';
import { findSources } from './allocation-source.js';
import { isTask } from './object-plan.js';
import type { Data, Demand, Source, StepContext, Write, WriteCall, WritePlan } from './write.js';

const MAX_COUNT = 1000;

export interface NextAvailablePayload {
  readonly values: readonly Json[];
  readonly reserved: boolean;
  readonly networkView: string | undefined;
  /** The objects made, or the tasks that are to make them. */
  readonly reservations: readonly Json[];
}

function countOf({ count }: JsonObject): number {
  if (typeof count !== 'number') return 1;
  if (count >= 1 && count <= MAX_COUNT) return count;
  throw badInput(`"count" is ${count}, but must be from 1 to ${MAX_COUNT}.`);
}

/** The mutations `nextAvailableIp` and `nextAvailableNetwork`. */
export function nextAvailableWrite(kind: AllocationKind): Write {
  return {
    size: (args) => ({
      objects: countOf(args),
      repeated: args.reserve === true ? [args.exclude ?? null, args.comment ?? null] : undefined,
    }),
    async plan(context, args) {
      const slots = Array.from({ length: countOf(args) }, (): Data => ({}));
      if (args.reserve !== true && typeof args.comment === 'string') {
        throw badInput('"comment" is for the reservations, so it needs "reserve: true".');
      }
      const wanted = wantedBy(kind, args);
      const input = objectOf(args.from);
      const query = { kind, input, families: [4, 6], networkView: undefined } as const;
      const sources = await findSources(context, query);
      const [source] = sources;
      if (!source) throw new Error('A source was found, and is missing.');
      const demand = { ...wanted, sources, slots };
      return args.reserve === true
        ? reservePlan(context, demand, source, textOf(args.comment))
        : lookPlan(context, { ...demand, onlyLooks: true }, source);
    },
  };
}

function lookPlan(context: StepContext, demand: Demand, source: Source): WritePlan {
  const { resultField } = ALLOCATION_FUNCTIONS[demand.kind];
  const count = demand.slots.length;
  // Inside a transaction it must see what earlier steps take, and only the grid knows that.
  const answersItself = !context.isAtomic || context.isDryRun || demand.sources.length > 1;
  const size = context.capsLooks && !answersItself ? SAFE_LOOK_SIZE : count;
  const calls = answersItself
    ? [{ ...lookCall(demand, source, count), data: { [resultField]: demand.slots } }]
    : chainedLooks(context, demand, source, size);
  const { networkView } = source;
  return {
    calls,
    // In a transaction, a later step may go on to take what this one saw, so it locks its source.
    demands: [demand],
    networkView,
    answersItself,
    output: (field, index) =>
      field === resultField && index !== undefined && index < count
        ? { call: Math.floor(index / size), path: `${field}[${index % size}]` }
        : undefined,
    foresee: ([call]) => [call?.data ?? null],
    toPayload: (answers): NextAvailablePayload => ({
      values: answers.flatMap((answer) => listOf(objectOf(answer)[resultField])),
      reserved: false,
      networkView,
      reservations: [],
    }),
  };
}

/** Calls for `size` values each, of which every one leaves out what those before it got. */
function chainedLooks(
  context: StepContext,
  demand: Demand,
  source: Source,
  size: number,
): WriteCall[] {
  const { resultField } = ALLOCATION_FUNCTIONS[demand.kind];
  const calls: WriteCall[] = [];
  const exclude = [...demand.exclude];
  for (let left = demand.slots.length; left > 0; left -= size) {
    const call = lookCall({ ...demand, exclude: [...exclude] }, source, Math.min(size, left));
    calls.push(call);
    context.operation.budget.spendRows(exclude.length);
    for (let index = 0; left > size && index < size; index++) {
      exclude.push(context.placeholderFor(call, { path: `${resultField}[${index}]` }));
    }
  }
  return calls;
}

function reservePlan(
  { operation, isDryRun }: StepContext,
  demand: Demand,
  source: Source,
  comment: string | undefined,
): WritePlan {
  const { kind, slots } = demand;
  const { wapiType, field, data, randomDuid } = RESERVATIONS[kind][source.family];
  const { networkView } = source;
  operation.authorize('write', wapiType);
  const calls = slots.map((slot): WriteCall => ({
    method: 'POST',
    wapiType,
    target: wapiType,
    data: {
      [field]: allocateInline(slot, demand, source),
      [PLACE.networkView]: networkView,
      comment,
      ...data,
      ...(randomDuid !== undefined && { [randomDuid]: newDuid() }),
    },
    returnFields: [field],
  }));
  return {
    calls,
    demands: [demand],
    networkView,
    output: (name, index) =>
      name === ALLOCATION_FUNCTIONS[kind].resultField && index !== undefined && index < slots.length
        ? { call: index, path: field }
        : undefined,
    foresee: (filled) => filled.map((call) => call.data ?? null),
    toPayload: (answers): NextAvailablePayload => ({
      values: answers.flatMap(
        (answer) => objectOf(answer)[field] ?? valueInRef(kind, answer, wapiType),
      ),
      reserved: !isDryRun && !answers.some((answer) => isTask(answer, wapiType)),
      networkView,
      reservations: isDryRun ? [] : answers,
    }),
  };
}

function newDuid(): string {
  return `0004${randomBytes(16).toString('hex')}`.replace(/..(?!$)/g, '$&:');
}

/** A member of `/request` may answer with its ref alone, whose display name starts with the value. */
function valueInRef(kind: AllocationKind, answer: Json, wapiType: string): string[] {
  const ref = parseRefIn(answer);
  if (typeof answer !== 'string' || ref?.type !== wapiType) return [];
  const parts = answer.slice(ref.id.length + 1).split('/');
  return [decodeURIComponent(parts.slice(0, kind === 'ip' ? 1 : 2).join('/'))];
}
