import { isFunction, type TypeSchema } from '../catalog/api.js';
import type { Field } from '../catalog/catalog.js';
import type { Context } from '../context.js';
import { isObject, show, type Json } from '../json.js';
import { invalidValue, protoError, unknownField } from '../refusal.js';
import { requireNetworkView, requireView } from '../rules/find-view.js';
import { attributeDate, requireDefinition } from './attributes.js';
import { splitKey, type Argument, type Term } from './query.js';
import { resolveRef } from './rows.js';
import { checkScalar, isScalar } from './scalars.js';
import { linkField } from './wire-shapes.js';

const WITH_CONTAINS_ADDRESS = ['contains_address', 'network_view'];

function checkModifiers(name: string, modifiers: string, allowed: string): void {
  for (const modifier of modifiers) {
    if (!allowed.includes(modifier)) {
      throw protoError(`Search modifier '${modifier}' not allowed for field: ${name}`);
    }
  }
  if (modifiers.replace(/[!:]/g, '').length > 1) {
    throw protoError(`Only one of '<', '>' and '~' can be used at a time for field: ${name}`);
  }
}

function attributeOperand(context: Context, name: string, modifiers: string, value: Json): Json {
  const { type } = requireDefinition(context, name);
  checkModifiers(name, modifiers, type === 'INTEGER' || type === 'DATE' ? '!<>' : '!~:');
  if (typeof value !== 'string' && typeof value !== 'number') {
    throw invalidValue(name, value, 'Must be string type');
  }
  const text = String(value);
  if (type !== 'INTEGER') return type === 'DATE' ? attributeDate(text) : text;
  if (!/^-?\d+$/.test(text)) throw invalidValue(name, value, 'Must be integer type');
  return Number(text);
}

function fieldOperand(
  context: Context,
  type: string,
  field: Field,
  modifiers: string,
  value: Json,
): Json {
  const { name } = field;
  if (isFunction(field) || !field.supports.includes('s')) {
    throw protoError(`Field is not searchable: ${name}`);
  }
  checkModifiers(name, modifiers, field.searchable_by ?? '');
  if (!isScalar(field) || linkField(type, name)) {
    if (field.wapi_primitive !== 'struct') return resolveRef(context, show(value)).ref;
    if (isObject(value)) return value;
    throw invalidValue(name, value, 'Must be an object');
  }
  if (modifiers.includes('~') || modifiers.includes(':')) {
    return checkScalar({ ...field, type: ['string'], enum_values: undefined }, value);
  }
  const operand = checkScalar(field, value);
  if (modifiers === '' && name === 'view' && operand !== ' ') requireView(context, operand);
  if (modifiers === '' && name === 'network_view') requireNetworkView(context, operand);
  return operand;
}

export function readTerms(
  context: Context,
  schema: TypeSchema,
  given: readonly Argument[],
): Term[] {
  const terms: Term[] = [];
  const isMixed = context.rules(schema.type).view?.mixed ?? false;
  for (const [key, value] of given) {
    const { name, modifiers } = splitKey(key);
    const field = schema.fields.get(name);
    let operand: Json;
    if (field) operand = fieldOperand(context, schema.type, field, modifiers, value);
    else if (name.startsWith('*') && (isMixed || schema.fields.has('extattrs'))) {
      operand = attributeOperand(context, name.slice(1), modifiers, value);
    } else throw unknownField(name);

    const isAlternative = context.behaviour.repeatedArguments === 'or' && !/[!<>]/.test(modifiers);
    const earlier = terms.find((term) => term.name === name && term.modifiers === modifiers);
    if (isAlternative && earlier) earlier.operands.push(operand);
    else terms.push({ name, modifiers, operands: [operand] });
  }
  const hasAddress = terms.some(({ name }) => name === 'contains_address');
  const stray = hasAddress && terms.find(({ name }) => !WITH_CONTAINS_ADDRESS.includes(name));
  if (stray) throw protoError(`contains_address cannot be combined with ${stray.name}`);
  return terms;
}
