import type { FieldModel, ObjectModel } from '../../model/model.js';
import { isJsonList, type Json, objectOf, textOf } from '../../wapi/json.js';
import { spellingsOf } from './dns-names.js';
import { normalizeText } from './normalize-text.js';
import { equalityOf } from './same-value.js';
import { txtSpellings } from './txt-values.js';
import { parseReference, tagStruct } from './wire-values.js';

/** The values to search a field for, one for each way in which the grid may hold the operand. */
export function searchValues(
  object: ObjectModel,
  field: FieldModel,
  operand: Json,
): readonly Json[] {
  const value = encodeOperand(field, operand);
  if (typeof value !== 'string') return [value];
  if (equalityOf(object, field).text === 'txt') return txtSpellings(value);
  const isName = ['dnsName', 'zoneName', 'zoneFqdn'].includes(field.format ?? '');
  return isName ? spellingsOf(value) : [value];
}

/** One operand in WAPI's form. Throws if the field cannot hold it. */
export function encodeOperand(field: FieldModel, operand: Json): Json {
  const model = field.value;
  if (model.kind === 'reference') {
    const { id } = parseReference(field, model, textOf(operand) ?? '');
    return model.wrapsRef ? { _ref: id } : id;
  }
  if (model.kind !== 'struct') {
    return typeof operand === 'string' ? normalizeText(operand, field.format) : operand;
  }
  const input = objectOf(operand);
  const members = model.fields.flatMap((member): [string, Json][] => {
    const value = input[member.name] ?? null;
    if (value === null) return [];
    const encode = (each: Json): Json => encodeOperand(member, each);
    const isList = member.isList && isJsonList(value);
    return [[member.wapiName, isList ? value.map(encode) : encode(value)]];
  });
  return tagStruct(model, input, Object.fromEntries(members));
}
