import type { FieldModel, FieldOwner, ObjectModel, ReferenceModel } from '../../model/model.js';
import { UNSET_TEXT } from '../../model/tables/quirks.js';
import { badInput, GatewayError, toError } from '../../wapi/gateway-error.js';
import { isJsonList, isJsonObject, type Json, type JsonObject } from '../../wapi/json.js';
import { parseRef, parseRefIn, type Ref, refIn } from '../../wapi/ref.js';
import type { RunningOperation } from '../running-operation.js';
import { areStandard, askFor, neededFields } from './return-fields.js';
import { contradiction, decodeObject, type Row } from './row.js';
import type { Selection } from './selection.js';

export type Resolved = Row | null | Error | Promise<Row | null>;

const NO_FIELDS: readonly string[] = [];

export function parseIdOf(object: ObjectModel, text: string): Ref {
  const ref = parseRef(text);
  if (ref.type === object.wapiType) return ref;
  throw badInput(
    `"${ref.id}" is the id of a "${ref.type}" object, not of a ${object.name} ("${object.wapiType}").`,
  );
}

/** Undefined when the grid has no such object. */
export async function readByRef(
  operation: RunningOperation,
  object: ObjectModel,
  { id }: Ref,
  fields: readonly string[],
): Promise<JsonObject | undefined> {
  const { wapiType } = object;
  try {
    const [wire] = await operation.read({ wapiType, id, fields: askFor(object, fields) });
    // The type in a ref is only a label: the grid may go by the key, which can be any object's.
    return parseRefIn(wire)?.type === wapiType ? wire : undefined;
  } catch (error) {
    if (error instanceof GatewayError && error.code === 'NOT_FOUND') return undefined;
    throw error;
  }
}

export async function loadByRef(
  operation: RunningOperation,
  ref: Ref,
  selection: Selection,
): Promise<Row | null> {
  const object = operation.readableObject(ref.type);
  if (!object?.readable) throw badInput(`This grid has no readable object type "${ref.type}".`);
  const fields = neededFields(operation.model, object, selection);
  const wire = await readByRef(operation, object, ref, fields);
  return wire ? decodeObject(object, wire, fields) : null;
}

/**
 * One entry for each id: its object, null, or an error of its own. A list that the budget cannot
 * pay for is refused whole, before any read is built.
 */
export function loadNodes(
  operation: RunningOperation,
  ids: readonly Json[],
  refOf: (id: Json) => Ref,
  selection: Selection,
): Resolved[] {
  operation.budget.spendRows(ids.length);
  operation.deliver(ids.length, selection);
  const keys = ids.map((id) => (typeof id === 'string' ? id : JSON.stringify(id)));
  operation.budget.expectReads(new Set(keys).size);
  const loaded = new Map<string, Resolved>();
  const load = (id: Json): Promise<Row | null> =>
    operation.inTurn(() => loadByRef(operation, refOf(id), selection));
  return keys.map((key, index) => {
    const node = loaded.get(key) ?? load(ids[index] ?? null);
    loaded.set(key, node);
    return node;
  });
}

/**
 * The object behind a ref or an inline object, read only if the selection needs more than came.
 * `loaded` is what an inline object was asked for; without it, it has its standard fields.
 */
export function resolveObject(
  operation: RunningOperation,
  ref: Ref,
  value: Json,
  selection: Selection,
  loaded?: readonly string[],
): Resolved {
  return (
    objectAsItCame(operation, ref.type, value, selection, loaded) ??
    loadByRef(operation, ref, selection)
  );
}

/** Undefined if the selection needs more than came. */
function objectAsItCame(
  operation: RunningOperation,
  wapiType: string,
  value: Json,
  selection: Selection,
  loaded: readonly string[] | undefined,
): Row | undefined {
  const object = operation.readableObject(wapiType);
  if (!object?.readable) return { __typename: 'UnknownObject', __wire: { _ref: refIn(value) } };
  const wire = isJsonObject(value) ? value : { _ref: value };
  const needed = neededFields(operation.model, object, selection);
  // The grid leaves unset fields out, so a field that was asked for and is missing needs no read.
  const came = (name: string): boolean => {
    if (name in wire) return true;
    const [own = name] = name.split('.');
    if (own in wire) return true;
    if (wire !== value) return false;
    if (loaded) return loaded.includes(own);
    return Object.keys(wire).length > 1 && areStandard(object, [own]);
  };
  return needed.every(came) ? decodeObject(object, wire, loaded ?? []) : undefined;
}

/** Resolves a field that holds other objects. One that is hidden or gone costs its own entry only. */
export function resolveReferenceField(
  operation: RunningOperation,
  parent: Row,
  owner: FieldOwner,
  field: FieldModel & { readonly value: ReferenceModel },
  selection: Selection,
): Resolved | Resolved[] {
  const { wapiTypes, hasNestedFields, comesWhole } = field.value;
  const onlyType = wapiTypes.length === 1 ? wapiTypes[0] : undefined;
  const nested = hasNestedFields ? nestedFieldsOf(parent, field) : undefined;
  // Other inline objects have whichever fields the grid chose to send, often just their ref.
  const loaded = nested ?? (comesWhole ? undefined : NO_FIELDS);
  const resolveOne = (value: Json): Resolved => {
    if (value === null || value === '' || value === UNSET_TEXT) return null;
    try {
      // Most children come whole, and parsing their refs would be a tenth of a large page's time.
      const row =
        onlyType !== undefined && isJsonObject(value) && isLabelled(value, onlyType)
          ? objectAsItCame(operation, onlyType, value, selection, loaded)
          : undefined;
      if (row) return row;
      const ref = parseRefIn(value);
      return ref && ref.type === (onlyType ?? ref.type)
        ? resolveObject(operation, ref, value, selection, loaded)
        : contradiction(owner, field, value);
    } catch (error) {
      return toError(error);
    }
  };
  const value = parent.__wire[field.wapiName] ?? null;
  if (!field.isList) return resolveOne(value);
  if (!isJsonList(value)) return value === null || value === '' ? [] : [resolveOne(value)];
  // The parent has paid for one entry.
  if (value.length > 1) operation.deliver(value.length - 1, selection);
  return value.map(resolveOne);
}

function isLabelled(object: JsonObject, wapiType: string): boolean {
  const ref = refIn(object) ?? '';
  return ref.startsWith(wapiType) && ref[wapiType.length] === '/';
}

function nestedFieldsOf(parent: Row, { wapiName }: FieldModel): string[] | undefined {
  const prefix = `${wapiName}.`;
  const nested = parent.__fields?.filter((name) => name.startsWith(prefix));
  return nested?.length ? nested.map((name) => name.slice(prefix.length)) : undefined;
}
