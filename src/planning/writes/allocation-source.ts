import type { AllocationKind, ObjectModel } from '../../model/model.js';
import { ALLOCATION_SOURCES } from '../../model/tables/quirks.js';
import { badInput, GatewayError } from '../../wapi/gateway-error.js';
import { type JsonObject, textOf } from '../../wapi/json.js';
import { parseRef, refIn } from '../../wapi/ref.js';
import { attributeConditions } from '../reads/filter.js';
import { findOne } from '../reads/find-one.js';
import { readByRef } from '../reads/references.js';
import { type Condition, exactly } from '../reads/search-plan.js';
import {
  type Bounds,
  boundsOf,
  type Family,
  familyOf,
  normalizeCidr,
  normalizeIp,
} from '../text/addresses.js';
import type { StepContext } from './write.js';

/** A network, range or container to allocate from. */
export interface Source {
  readonly wapiType: string;
  /** Its ref, or a stand-in for that of an earlier step's object. */
  readonly ref: string;
  readonly family: Family;
  readonly networkView: string | undefined;
  /** Unknown for an object that an earlier step makes. No one else can see it, so it has no lock. */
  readonly bounds: Bounds | undefined;
  readonly lockKeys: readonly string[];
}

export interface SourceQuery {
  readonly kind: AllocationKind;
  readonly input: JsonObject;
  readonly families: readonly Family[];
  /** The network view that the object to be written is in, where its own fields say. */
  readonly networkView: string | undefined;
}

const SELECTORS = {
  ip: ['network', 'range', 'id', 'extattrs', 'step'],
  network: ['container', 'id', 'extattrs', 'step'],
} as const;

/**
 * Reads the source before the write. The grid could find it by itself, but it would take the
 * default network view on trust, and it would not say which network to lock.
 */
export async function findSource(context: StepContext, query: SourceQuery): Promise<Source> {
  const { kind, input, families } = query;
  const [selector, another] = SELECTORS[kind].filter((name) => (input[name] ?? null) !== null);
  if (selector === undefined || another !== undefined) {
    throw badInput(`Name the source by exactly one of "${SELECTORS[kind].join('", "')}".`);
  }
  const text = textOf(input[selector]) ?? '';
  const networkView = textOf(input.networkView) ?? query.networkView;
  const source =
    selector === 'step'
      ? await sourceOfStep(context, kind, text)
      : await readSource(context, query, selector, networkView);

  if (!families.includes(source.family)) {
    throw badInput(`The source is IPv${source.family}, but the field takes IPv${families.join()}.`);
  }
  const wanted = [networkView, query.networkView].find(
    (each) => each && each !== source.networkView,
  );
  if (wanted !== undefined && source.networkView !== undefined) {
    throw badInput(
      `The source is in the network view "${source.networkView}", but the object belongs to "${wanted}".`,
    );
  }
  return source;
}

function familyOfType(kind: AllocationKind, wapiType: string | undefined): Family {
  const sources: Readonly<Record<Family, readonly string[]>> = ALLOCATION_SOURCES[kind];
  const family = ([4, 6] as const).find((each) => sources[each].includes(wapiType ?? ''));
  if (family) return family;
  throw badInput(
    `The source must be one of "${[...sources[4], ...sources[6]].join('", "')}", not "${wapiType ?? 'a function'}".`,
  );
}

async function sourceOfStep(
  context: StepContext,
  kind: AllocationKind,
  alias: string,
): Promise<Source> {
  const step = await context.earlierStep(alias);
  const { wapiType = '' } = step.plan.calls.at(-1) ?? {};
  const family = familyOfType(kind, wapiType);
  if (step.plan.existingId !== undefined) {
    // It is there already, and others may be allocating from it.
    const input = { id: step.plan.existingId };
    const existing = await readSource(
      context,
      { kind, input, families: [family], networkView: undefined },
      'id',
      undefined,
    );
    return { ...existing, ref: step.take('id') };
  }
  const { networkView } = step.plan;
  return { wapiType, ref: step.take('id'), family, networkView, bounds: undefined, lockKeys: [] };
}

async function readSource(
  { operation }: StepContext,
  { kind, input, families }: SourceQuery,
  selector: string,
  networkView: string | undefined,
): Promise<Source> {
  const text = textOf(input[selector]) ?? '';
  const objectOfType = (wapiType: string): ObjectModel => {
    const object = operation.readableObject(wapiType);
    if (object) return object;
    throw badInput(`This grid has no object type "${wapiType}" to allocate from.`);
  };
  const inView = networkView === undefined ? [] : [exactly('network_view', networkView)];
  const search = (wapiType: string, conditions: Condition[]): Promise<JsonObject | undefined> =>
    findOne(operation, objectOfType(wapiType), [...conditions, ...inView], keyFields(wapiType));

  let matches: (JsonObject | undefined)[];
  if (selector === 'id') {
    const ref = parseRef(text);
    familyOfType(kind, ref.type);
    matches = [await readByRef(operation, objectOfType(ref.type), ref, keyFields(ref.type))];
  } else if (selector === 'range') {
    const [start, end] = parseRange(text);
    const wapiType = ALLOCATION_SOURCES.ip[familyOf(start)][1];
    matches = [await search(wapiType, [exactly('start_addr', start), exactly('end_addr', end)])];
  } else if (selector === 'extattrs') {
    const conditions = attributeConditions(input.extattrs ?? []);
    if (conditions.length === 0) throw badInput('The source\'s "extattrs" is empty.');
    const types = families.map((family) => ALLOCATION_SOURCES[kind][family][0]);
    const readable = types.filter(
      (type) => operation.model.objects.has(type) && operation.may('read', type),
    );
    matches = await Promise.all(
      (readable.length > 0 ? readable : types).map((type) => search(type, conditions)),
    );
  } else {
    const cidr = normalizeCidr(text);
    matches = [
      await search(ALLOCATION_SOURCES[kind][familyOf(cidr)][0], [exactly('network', cidr)]),
    ];
  }

  const [wire, another] = matches.filter((match) => match !== undefined);
  if (another) {
    throw new GatewayError('AMBIGUOUS', 'Both an IPv4 and an IPv6 source have these attributes.');
  }
  if (wire) return toSource(kind, wire);
  const what = selector === 'extattrs' ? 'source with these attributes' : `${selector} "${text}"`;
  const where = networkView === undefined ? '' : ` in the network view "${networkView}"`;
  throw new GatewayError('NOT_FOUND', `There is no ${what}${where} to allocate from.`);
}

function keyFields(wapiType: string): string[] {
  const bounds = wapiType.endsWith('range') ? ['end_addr', 'start_addr'] : [];
  return [...bounds, 'network', 'network_view'];
}

function parseRange(text: string): [start: string, end: string] {
  const [start, end, extra] = text.split('-');
  if (start && end && extra === undefined) return [normalizeIp(start), normalizeIp(end)];
  throw badInput(`${JSON.stringify(text)} is not a range; write it as in "10.0.1.10-10.0.1.99".`);
}

function toSource(kind: AllocationKind, wire: JsonObject): Source {
  const ref = refIn(wire) ?? '';
  const { type } = parseRef(ref);
  const [network = '', networkView, first, last] = [
    wire.network,
    wire.network_view,
    wire.start_addr,
    wire.end_addr,
  ].map(textOf);
  return {
    wapiType: type,
    ref,
    family: familyOfType(kind, type),
    networkView,
    bounds: first && last ? { first, last } : boundsOf(network),
    // A range shares its network's lock, since both can be asked for the same address.
    lockKeys: [JSON.stringify(['allocate', networkView, network])],
  };
}
