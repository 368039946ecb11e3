import type { FieldModel, ReferenceModel, StructModel } from '../../model/model.js';
import { STRUCT_MEMBERS } from '../../model/tables/quirks.js';
import { ADDRESS_MEMBERS } from '../../model/tables/write-rules.js';
import { badInput } from '../../wapi/gateway-error.js';
import { type JsonObject, textOf } from '../../wapi/json.js';
import { parseRef, type Ref } from '../../wapi/ref.js';
import { spanOf } from './addresses.js';

// What searches and writes share in turning an input into WAPI's form.

export function parseReference(field: FieldModel, { wapiTypes }: ReferenceModel, id: string): Ref {
  const ref = parseRef(id);
  if (wapiTypes.length === 0 || wapiTypes.includes(ref.type)) return ref;
  throw badInput(
    `"${field.name}" takes the id of a "${wapiTypes.join('" or "')}", not "${ref.id}".`,
  );
}

/** The encoded members of a struct, with `_struct` where the field takes several types. */
export function tagStruct(struct: StructModel, input: JsonObject, data: JsonObject): JsonObject {
  const { name, wapiTypes } = struct;
  const members = Object.keys(data).filter((member) => data[member] !== undefined);
  const stated = textOf(input.struct);
  if (members.includes('_ref')) {
    if (members.length === 1 && stated === undefined) return { _ref: data._ref };
    const link = struct.fields.find((field) => field.wapiName === '_ref')?.name ?? '';
    throw badInput(
      `An entry with "${link}" takes nothing else; put the rest in an entry of its own.`,
    );
  }
  if (wapiTypes.length === 1) return data;

  const misfitOf = (type: string): string | undefined => {
    const text = textOf(data[ADDRESS_MEMBERS.get(type) ?? '']);
    return text && !text.startsWith('##STATE') && !spanOf(text) ? text : undefined;
  };
  const fitting = [...STRUCT_MEMBERS]
    .filter(([type, own]) => wapiTypes.includes(type) && members.every((it) => own.includes(it)))
    .map(([type]) => type);
  const type = stated ?? fitting.find((each) => misfitOf(each) === undefined) ?? fitting[0];
  if (type === undefined) {
    throw badInput(
      `The members of this ${name}Input do not tell which of ${wapiTypes.join(', ')} it is; give those of one only, or set "struct".`,
    );
  }
  const misfit = misfitOf(type);
  if (misfit !== undefined) throw badInput(`${JSON.stringify(misfit)} is not an IP address.`);
  return { _struct: type, ...data };
}
