import { operatorInputs } from './operator-inputs.js';
import type { InputSpec, InputType } from './schema-writer.js';
import { leafType, type Schema } from './value-types.js';

export function attributeFilterType(schema: Schema): InputType {
  const operand = leafType(schema, { kind: 'extattrValue' });
  return schema.writer.input(
    'ExtattrFilter',
    () => ({
      name: { type: 'String', required: true },
      ...operatorInputs(operand, '!:~<>', { isText: true, isOrdered: true, canBeUnset: true }),
    }),
    'A test of one extensible attribute, which only `exists: false` passes without it. The grid compares integers and dates, and matches patterns on the other types; comparing text makes the gateway scan.',
  );
}

export function attributesInputType(schema: Schema, isUpdate: boolean): InputSpec['type'] {
  const { writer } = schema;
  const descendantsAction = { type: descendantsActionType(schema) };
  const attribute = writer.input('ExtattrInput', () => ({
    name: { type: 'String', required: true },
    value: { type: leafType(schema, { kind: 'extattrValue' }), required: true },
    descendantsAction,
  }));
  if (!isUpdate) return [attribute];
  return writer.input('ExtattrsUpdateInput', () => ({
    set: { type: [attribute], description: 'Sets these, and keeps all others.' },
    remove: { type: ['String'], description: 'Removes these, and keeps all others.' },
    inherit: { type: ['String'], description: "Goes back to the parent's value for these." },
    replace: { type: [attribute], description: 'Sets these, and removes all others.' },
    descendantsAction: {
      ...descendantsAction,
      description: 'For each attribute that has none of its own.',
    },
  }));
}

function descendantsActionType({ writer }: Schema): InputType {
  const option = (name: string, values: readonly string[]): InputType =>
    writer.enum(name, () => values.map((value) => [value, value]));
  return writer.input(
    'DescendantsActionInput',
    () => ({
      optionWithEa: {
        type: option('DescendantsWithEa', ['CONVERT', 'INHERIT', 'RETAIN']),
        description: 'For descendants that have a value of their own.',
      },
      optionWithoutEa: {
        type: option('DescendantsWithoutEa', ['INHERIT', 'NOT_INHERIT']),
        description: 'For descendants that lack the attribute.',
      },
      optionDeleteEa: {
        type: option('DescendantsDeleteEa', ['REMOVE', 'RETAIN']),
        description: 'For descendants that inherited an attribute which is removed.',
      },
    }),
    "What a change to an inheritable attribute does to the object's descendants.",
  );
}
