import type { FieldModel, FieldOwner, ObjectModel, StructModel } from '../model/model.js';
import { ALLOCATION_INPUTS, listEditsOf } from '../planning/writes/encode-input.js';
import { inlineAllocationType } from './allocation-inputs.js';
import { attributesInputType } from './attribute-inputs.js';
import type { InputSpecs, InputType } from './schema-writer.js';
import { leafType, listOrNot, type Schema, structKindType } from './value-types.js';

function isWritable(field: FieldModel): boolean {
  return field.creatable || field.updatable;
}

/** No input is required: `_schema` does not say which are, and the grid names a missing one. */
export function inputFields(
  schema: Schema,
  owner: FieldOwner,
  fields: readonly FieldModel[],
  isUpdate = false,
): InputSpecs {
  const specs: InputSpecs = {};
  for (const field of fields) {
    const { name, description, allocates } = field;
    const type =
      field.value.kind === 'extattrs'
        ? attributesInputType(schema, isUpdate)
        : listOrNot(field, valueInputType(schema, field));
    specs[name] = { type, description };
    if (allocates) {
      specs[ALLOCATION_INPUTS[allocates]] = { type: inlineAllocationType(schema, allocates) };
    }
    const edits = isUpdate ? listEditsOf(owner, field) : undefined;
    if (edits) {
      specs[edits.add] = { type, description: `Adds to \`${name}\`, and keeps the others.` };
      specs[edits.remove] = {
        type,
        description: `Removes from \`${name}\`, and keeps the others.`,
      };
    }
  }
  return specs;
}

/** The type of one value of a field, or of one entry of a list. */
export function valueInputType(schema: Schema, { value }: FieldModel): InputType {
  switch (value.kind) {
    case 'struct':
      return structInputType(schema, value);
    case 'reference': {
      const child = value.isChild ? schema.model.objects.get(value.wapiTypes.join()) : undefined;
      return child?.fields.some(isWritable) ? childInputType(schema, child) : 'ID';
    }
    case 'extattrs':
      return leafType(schema, { kind: 'json' });
    default:
      return leafType(schema, value);
  }
}

function structInputType(schema: Schema, struct: StructModel): InputType {
  // A struct that can only be searched for has no writable members, and takes them all.
  const writable = struct.fields.filter(isWritable);
  return schema.writer.input(`${struct.name}Input`, () => ({
    ...(struct.wapiTypes.length > 1 && {
      struct: {
        type: structKindType(schema, struct),
        description: 'Which kind of entry this is, where its members do not tell.',
      },
    }),
    ...inputFields(schema, struct, writable.length > 0 ? writable : struct.fields),
  }));
}

/** A child cannot be created on its own, so what it can be created with is what can be updated. */
function childInputType(schema: Schema, child: ObjectModel): InputType {
  return schema.writer.input(`Nested${child.name}Input`, () =>
    inputFields(schema, child, child.fields.filter(isWritable)),
  );
}
