import type { ObjectModel } from '../../model/model.js';
import { IN_DNS_FLAG, PLACE } from '../../model/tables/identity.js';
import { isRefusal } from '../../wapi/batching/read.js';
import { type Json, type JsonObject, objectOf, textOf } from '../../wapi/json.js';
import { ambiguousError, findOne } from '../reads/find-one.js';
import { findMatches } from '../reads/matches.js';
import { unionOf } from '../reads/return-fields.js';
import { type Condition, exactly } from '../reads/search-plan.js';
import { equalityOf, says } from '../text/same-value.js';
import { holderField } from './key-fields.js';
import { networkViewOf, networkViewOutsideDns, placementFields } from './placement.js';
import { identityRule, type UpsertKey } from './upsert-key.js';
import type { Data, StepContext } from './write.js';

/** Where the gateway makes the last choice. So many fit 200 searches in one call. */
const MAX_CANDIDATES = 250;

type Narrow = (
  rows: readonly JsonObject[],
) => Promise<readonly JsonObject[]> | readonly JsonObject[];

/** The object that an upsert is about, in the views that its arguments name and in no other. */
export async function findUpserted(
  context: StepContext,
  object: ObjectModel,
  key: UpsertKey,
  data: JsonObject,
  fields: readonly string[],
): Promise<JsonObject | undefined> {
  const { operation } = context;
  const place: Data = {};
  for (const [name, given] of [
    [PLACE.view, key.view],
    [PLACE.networkView, key.networkView],
  ] as const) {
    if (given === undefined) continue;
    place[name] = await context.presentValue(given);
    // A view that an earlier step makes holds nothing yet.
    if (place[name] === undefined) return undefined;
  }
  const terms: Data = { ...key.terms };
  const heldBy = holderField(object);
  if (heldBy && key.holder !== undefined) {
    const holder = await context.presentValue(key.holder);
    if (holder === undefined) return undefined;
    terms[heldBy.name] = { eq: holder };
  }
  const [where, byText] = textTerms(object, terms);
  const [conditions, byPlace] = placeTerms(context, object, key, place, data);
  const narrowings = [...byText, ...byPlace];
  const needed = unionOf(fields, placementFields(object));
  try {
    if (narrowings.length === 0) return await findOne(operation, object, conditions, needed, where);
    let rows = await findMatches(operation, object, where, needed, MAX_CANDIDATES, conditions);
    if (rows.length < MAX_CANDIDATES) for (const narrow of narrowings) rows = await narrow(rows);
    if (rows.length <= 1) return rows[0];
    throw await ambiguousError(operation, object, where, conditions);
  } catch (error) {
    // The grid refuses to search a view that is not there, and an earlier step may be making it.
    if (context.isAtomic && isRefusal(error) && error.code === 'NOT_FOUND') return undefined;
    throw error;
  }
}

/** A grid searches a text as it holds it, so one that has many spellings is compared here. */
function textTerms(object: ObjectModel, terms: JsonObject): [JsonObject, Narrow[]] {
  const naming = object.fieldsByWapiName.get(identityRule(object)?.namedBy ?? '');
  const narrowings: Narrow[] = [];
  const entries = Object.entries(terms).flatMap(([name, filter = null]): [string, Json][] => {
    const field = object.fieldsByName.get(name);
    const spelling = field && equalityOf(object, field).text;
    const { eq } = objectOf(filter);
    if (spelling && field.readable && naming && naming !== field && naming.name in terms) {
      narrowings.push((rows) => rows.filter((row) => says(object, field, row[field.wapiName], eq)));
      return [];
    }
    const ignoresCase = spelling === 'anyCase' && field?.searchModifiers?.includes(':');
    return [[name, ignoresCase ? { iEq: eq } : filter]];
  });
  return [Object.fromEntries(entries), narrowings];
}

function placeTerms(
  context: StepContext,
  object: ObjectModel,
  { terms }: UpsertKey,
  place: JsonObject,
  data: JsonObject,
): [Condition[], Narrow[]] {
  const conditions: Condition[] = [];
  const narrowings: Narrow[] = [];
  const [view, networkView] = [textOf(place[PLACE.view]), textOf(place[PLACE.networkView])];
  const isInDns = data[IN_DNS_FLAG];
  const mayLeaveDns = typeof isInDns === 'boolean' && Object.keys(terms).length > 0;
  for (const [name, value] of Object.entries(place)) {
    const field = object.fieldsByWapiName.get(name);
    if (name === PLACE.view && view?.trim() && mayLeaveDns) {
      narrowings.push((rows) => inViewOrOutsideDns(context, rows, view, networkView, isInDns));
    } else if (field?.searchModifiers !== undefined) {
      conditions.push(exactly(name, value ?? null));
    } else if (field?.readable) {
      narrowings.push((rows) => rows.filter((row) => row[name] === value));
    } else if (view === undefined && object.fieldsByWapiName.has(PLACE.view)) {
      narrowings.push(async (rows) => {
        const found = await Promise.all(rows.map((row) => networkViewOf(context, row)));
        return rows.filter((_row, index) => (found[index] ?? value) === value);
      });
    }
  }
  return [conditions, narrowings];
}

/** A host outside DNS has no view, so for one that may enter or leave DNS, both places count. */
async function inViewOrOutsideDns(
  context: StepContext,
  rows: readonly JsonObject[],
  view: string,
  stated: string | undefined,
  isInDns: boolean,
): Promise<JsonObject[]> {
  const inView = rows.filter((row) => row[PLACE.view] === view);
  const viewless = rows.filter((row) => !textOf(row[PLACE.view])?.trim());
  if (viewless.length === 0 || (isInDns && inView.length > 0)) return inView;
  const networkView = await networkViewOutsideDns(context, view, stated);
  const outside = viewless.filter((row) => row[PLACE.networkView] === networkView);
  return outside.length > 0 ? outside : inView;
}
