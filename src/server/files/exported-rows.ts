import type { FieldModel, ObjectModel } from '../../model/model.js';
import { isAllowed } from '../../planning/authorize.js';
import { GatewayError } from '../../wapi/gateway-error.js';
import { isJsonList, isJsonObject, textOf, type Json, type JsonObject } from '../../wapi/json.js';
import { parseRefIn } from '../../wapi/ref.js';
import type { FileContext } from './file-request.js';

/**
 * A row as this caller may see it. A ref spells out its object's name, so one to an object that
 * they may not read becomes null, as it does in GraphQL.
 */
export function visibleRow(
  object: ObjectModel,
  row: JsonObject,
  { model, access }: FileContext,
): Json {
  const isHidden = (value: Json): boolean => {
    const type = parseRefIn(value)?.type;
    return type !== undefined && !isAllowed(model, access, 'read', type);
  };
  const visible = (field: FieldModel | undefined, value: Json): Json => {
    if (isJsonList(value)) return value.map((entry) => visible(field, entry));
    // Free text may look like a ref, so a text counts only in a field that holds refs.
    if (!isJsonObject(value))
      return field?.value.kind === 'reference' && isHidden(value) ? null : value;
    if (isHidden(value)) return null;
    const fields =
      field?.value.kind === 'struct'
        ? field.value.fields
        : model.objects.get(parseRefIn(value)?.type ?? '')?.fields;
    return members(value, (key) => fields?.find(({ wapiName }) => wapiName === key));
  };
  const members = (value: JsonObject, fieldOf: (key: string) => FieldModel | undefined): Json =>
    Object.fromEntries(
      Object.entries(value).map(([key, inner = null]) => [key, visible(fieldOf(key), inner)]),
    );
  return model.withoutHidden(members(row, (key) => object.fieldsByWapiName.get(key)));
}

/** For an export that the grid writes, from which the gateway can take nothing out. */
export function refuseHiddenRefs(data: JsonObject, { model, access }: FileContext): void {
  const object = model.objects.get(textOf(data._object) ?? '');
  if (!object) return;
  const returnFields = (textOf(data._return_fields) ?? '').split(/[\s,]+/).filter(Boolean);
  const mayRead = (type: string): boolean => isAllowed(model, access, 'read', type);
  const readsAll = !model.hidesTypes && [...model.objects.keys()].every(mayRead);
  const mayHoldHidden = ({ value }: FieldModel): boolean => {
    if (value.kind === 'struct') return value.fields.some(mayHoldHidden);
    return (
      value.kind === 'reference' && !(value.wapiTypes.length > 0 && value.wapiTypes.every(mayRead))
    );
  };
  const isExported = (field: FieldModel): boolean =>
    returnFields.length === 0
      ? field.isStandard
      : returnFields.some((name) => name.split('.')[0] === field.wapiName);
  const field = readsAll ? undefined : object.fields.filter(isExported).find(mayHoldHidden);
  if (!field) return;
  throw new GatewayError(
    'FORBIDDEN',
    `"${field.wapiName}" of "${object.wapiType}" can name objects that you may not read. Use search-export without _filename, which leaves those out.`,
  );
}
