import type { AllocationKind, ObjectModel } from '../../model/model.js';
import { ADDRESS_RUNS, SOURCE_NETWORK } from '../../model/tables/allocation.js';
import { PLACE } from '../../model/tables/identity.js';
import { ALLOCATION_SOURCES } from '../../model/tables/quirks.js';
import { badInput, GatewayError } from '../../wapi/gateway-error.js';
import { type Json, type JsonObject, listOf, objectOf, textOf } from '../../wapi/json.js';
import { parseRef, refIn } from '../../wapi/ref.js';
import { findOne } from '../reads/find-one.js';
import { findMatches } from '../reads/matches.js';
import { readByRef } from '../reads/references.js';
import { type Condition, exactly } from '../reads/search-plan.js';
import type { RunningOperation } from '../running-operation.js';
import {
  type Family,
  familyOf,
  normalizeCidr,
  normalizeIp,
  type Span,
  spanOf,
} from '../text/addresses.js';
import { refuseWideFilter } from './target.js';
import type { Planning, Source, StepContext } from './write.js';

const MAX_POOL_SIZE = 1000;

export interface SourceQuery {
  readonly kind: AllocationKind;
  readonly input: JsonObject;
  readonly families: readonly Family[];
  /** The network view that the object to be written is in, where its own fields say. */
  readonly networkView: string | undefined;
}

/** A query with the network view to search in. */
interface SourceSearch extends SourceQuery {
  readonly operation: RunningOperation;
}

const SELECTORS = {
  ip: ['network', 'range', 'id', 'extattrs', 'pool', 'step'],
  network: ['container', 'id', 'extattrs', 'pool', 'step'],
} as const;
const POOL_SELECTORS = {
  ip: ['networks', 'ranges', 'extattrs'],
  network: ['containers', 'extattrs'],
};

const sourcesByPlanning = new WeakMap<Planning, Map<string, Promise<readonly Source[]>>>();

/**
 * Reads the sources before the write, in the order in which to take from them. The grid could find
 * one by itself, but it would take the default network view on trust, and not say what to lock.
 */
export async function findSources(
  context: StepContext,
  query: SourceQuery,
): Promise<readonly Source[]> {
  const { kind, input, families } = query;
  const selector = onlyOneOf(input, SELECTORS[kind], 'source');
  const networkView = textOf(input.networkView) ?? query.networkView;
  const sources =
    selector === 'step'
      ? [await sourceOfStep(context, kind, textOf(input.step) ?? '')]
      : await readOnce(context, { ...query, networkView, operation: context.operation }, selector);

  const [source] = sources;
  if (source && !families.includes(source.family)) {
    throw badInput(`The source is IPv${source.family}, but the field takes IPv${families.join()}.`);
  }
  const wanted = [networkView, query.networkView].find(
    (each) => each && each !== source?.networkView,
  );
  if (wanted !== undefined && source?.networkView !== undefined) {
    throw badInput(
      `The source is in the network view "${source.networkView}", but the object belongs to "${wanted}".`,
    );
  }
  return sources;
}

function onlyOneOf(input: JsonObject, selectors: readonly string[], what: string): string {
  const [selector, another] = selectors.filter((name) => (input[name] ?? null) !== null);
  if (selector !== undefined && another === undefined) return selector;
  throw badInput(`Name the ${what} by exactly one of "${selectors.join('", "')}".`);
}

/** The items of a bulk write mostly name one source, and then share the very same list. */
function readOnce(
  { planning }: StepContext,
  search: SourceSearch,
  selector: string,
): Promise<readonly Source[]> {
  const { kind, input, families, networkView } = search;
  const value = input[selector] ?? null;
  const known = sourcesByPlanning.get(planning) ?? new Map<string, Promise<readonly Source[]>>();
  const key = JSON.stringify([kind, selector, value, families, networkView]);
  const sources =
    known.get(key) ??
    (selector === 'pool'
      ? readPool(search, objectOf(value))
      : readSource(search, selector, value).then((source) => [source]));
  sourcesByPlanning.set(planning, known.set(key, sources));
  return sources;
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
  const { existingId, networkView, calls } = step.plan;
  const { wapiType = '', method, options } = calls.at(-1) ?? {};
  const family = familyOfType(kind, options?._function === undefined ? wapiType : undefined);
  if (method === 'DELETE') throw badInput(`"${alias}" deletes its object, so that is no source.`);
  const fromStep = {
    id: step.placeholderFor({ path: '_ref' }),
    keys: Object.fromEntries(
      keyFields(wapiType).map((path) => [path, step.placeholderFor({ path, returnField: path })]),
    ),
  };
  if (existingId === undefined) {
    return { ...fromStep, wapiType, family, networkView, span: undefined, network: undefined };
  }
  // It is there already, and others may be allocating from it.
  const { operation } = context;
  const search = { operation, kind, input: {}, families: [family], networkView: undefined };
  return { ...(await readSource(search, 'id', existingId)), ...fromStep };
}

async function readPool(search: SourceSearch, pool: JsonObject): Promise<Source[]> {
  const selector = onlyOneOf(pool, POOL_SELECTORS[search.kind], 'pool');
  const entries = listOf(pool[selector]);
  if (entries.length === 0) throw badInput(`The pool's "${selector}" is empty.`);
  const isListed = selector !== 'extattrs';
  const { operation } = search;
  if (isListed) operation.budget.expectReads(entries.length);
  const found = isListed
    ? await Promise.all(
        entries.map((entry) =>
          operation.inTurn(() => readSource(search, selector.slice(0, -1), entry)),
        ),
      )
    : await readByAttributes(search, entries, true);
  const sources = [...new Map(found.map((source) => [source.id, source])).values()];
  if (sources.length === 0) throw noSource(search, 'source with these attributes');
  if (sources.length > MAX_POOL_SIZE) {
    throw new GatewayError('LIMIT_EXCEEDED', `A pool may have at most ${MAX_POOL_SIZE} sources.`);
  }
  if (new Set(sources.map((source) => source.family)).size > 1) {
    const code = isListed ? 'BAD_USER_INPUT' : 'AMBIGUOUS';
    throw new GatewayError(code, 'The pool has both IPv4 and IPv6 sources; it takes one kind.');
  }
  const views = [...new Set(sources.map((source) => source.networkView))];
  if (views.length > 1) {
    throw new GatewayError(
      'AMBIGUOUS',
      `The pool has sources in the network views "${views.slice(0, 5).join('", "')}"; choose one with "networkView".`,
    );
  }
  const startOf = (source: Source): bigint => source.span?.first ?? 0n;
  return isListed ? sources : sources.sort((a, b) => Number(startOf(a) - startOf(b)));
}

async function readSource(search: SourceSearch, selector: string, value: Json): Promise<Source> {
  const { operation, kind } = search;
  const text = textOf(value) ?? '';
  if (selector === 'extattrs') {
    const [source, another] = await readByAttributes(search, listOf(value), false);
    if (another) {
      throw new GatewayError('AMBIGUOUS', 'Both an IPv4 and an IPv6 source have these attributes.');
    }
    if (source) return source;
    throw noSource(search, 'source with these attributes');
  }

  let wire: JsonObject | undefined;
  if (selector === 'id') {
    const ref = parseRef(text);
    familyOfType(kind, ref.type);
    wire = await readByRef(operation, sourceType(search, ref.type), ref, fieldsOf(ref.type));
  } else {
    const values = selector === 'range' ? parseRange(text) : [normalizeCidr(text)];
    const wapiType = ALLOCATION_SOURCES[kind][familyOf(text)][selector === 'range' ? 1 : 0];
    const terms = values.map((each, index) => exactly(keyFields(wapiType)[index] ?? '', each));
    const object = sourceType(search, wapiType);
    const conditions = [...terms, ...inView(search)];
    wire = await findOne(operation, object, conditions, fieldsOf(wapiType));
  }
  if (wire) return toSource(kind, wire);
  throw noSource(search, `${selector} "${text}"`);
}

async function readByAttributes(
  search: SourceSearch,
  extattrs: readonly Json[],
  takesSeveral: boolean,
): Promise<Source[]> {
  const { operation, kind, families } = search;
  if (extattrs.length === 0) throw badInput('The source\'s "extattrs" is empty.');
  const types = families.map((family) => ALLOCATION_SOURCES[kind][family][0]);
  const readable = types.filter(
    (type) => operation.model.objects.has(type) && operation.may('read', type),
  );
  const found = (readable.length > 0 ? readable : types).map(async (wapiType) => {
    const object = sourceType(search, wapiType);
    const [where, fields] = [{ extattrs }, fieldsOf(wapiType)];
    await operation.budget.pacer.run(refuseWideFilter(object, where, 'extattrs'));
    return takesSeveral
      ? findMatches(operation, object, where, fields, MAX_POOL_SIZE + 1, inView(search))
      : ((await findOne(operation, object, inView(search), fields, where)) ?? []);
  });
  return (await Promise.all(found)).flat().map((wire) => toSource(kind, wire));
}

function sourceType({ operation }: SourceSearch, wapiType: string): ObjectModel {
  const object = operation.readableObject(wapiType);
  if (object) return object;
  throw badInput(`This grid has no object type "${wapiType}" to allocate from.`);
}

function inView({ networkView }: SourceSearch): Condition[] {
  return networkView === undefined ? [] : [exactly(PLACE.networkView, networkView)];
}

function noSource({ networkView }: SourceSearch, what: string): GatewayError {
  const where = networkView === undefined ? '' : ` in the network view "${networkView}"`;
  return new GatewayError('NOT_FOUND', `There is no ${what}${where} to allocate from.`);
}

function keyFields(wapiType: string): string[] {
  return [...(ADDRESS_RUNS.get(wapiType) ?? [SOURCE_NETWORK]), PLACE.networkView];
}

function fieldsOf(wapiType: string): string[] {
  return [...new Set([...keyFields(wapiType), SOURCE_NETWORK])].sort();
}

function parseRange(text: string): [start: string, end: string] {
  const [start, end, extra] = text.split('-', 3);
  if (start && end && extra === undefined) return [normalizeIp(start), normalizeIp(end)];
  throw badInput(`${JSON.stringify(text)} is not a range; write it as in "10.0.1.10-10.0.1.99".`);
}

/** The addresses that a network or a range covers, from its fields. */
export function spanIn(wapiType: string, wire: JsonObject): Span | undefined {
  const fields = ADDRESS_RUNS.get(wapiType) ?? [SOURCE_NETWORK];
  const [start, end = start] = fields.map((name) => spanOf(textOf(wire[name]) ?? ''));
  return start && end && { ...start, last: end.last };
}

function toSource(kind: AllocationKind, wire: JsonObject): Source {
  const { type, id } = parseRef(refIn(wire) ?? '');
  return {
    wapiType: type,
    id,
    keys: Object.fromEntries(keyFields(type).map((name) => [name, wire[name]])),
    family: familyOfType(kind, type),
    networkView: textOf(wire[PLACE.networkView]),
    span: spanIn(type, wire),
    network: spanOf(textOf(wire[SOURCE_NETWORK]) ?? ''),
  };
}
