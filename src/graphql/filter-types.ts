import type { FieldModel, ObjectModel } from '../model/model.js';
import { OPERATORS } from '../planning/reads/filter.js';
import { attributeFilterType } from './attribute-inputs.js';
import { valueInputType } from './input-types.js';
import { operatorInputs } from './operator-inputs.js';
import { type InputSpec, type InputSpecs, type InputType, nameOf } from './schema-writer.js';
import type { Schema } from './value-types.js';

/** Each modifier with its part of a filter type's name. */
const MODIFIER_NAMES = { '!': 'Neq', ':': 'Case', '~': 'Regex', '>': 'Gte', '<': 'Lte' };

/** Undefined for a type that cannot be searched at all. */
export function whereType(schema: Schema, object: ObjectModel): InputType | undefined {
  const fields = object.fields.filter(
    (field) => field.searchModifiers !== undefined || field.value.kind === 'extattrs',
  );
  if (fields.length === 0) return undefined;
  const inputs = (): InputSpecs =>
    Object.fromEntries(
      fields.map((field) => {
        const isAttributes = field.value.kind === 'extattrs';
        const type: InputSpec['type'] = isAttributes
          ? [attributeFilterType(schema)]
          : filterType(schema, field);
        return [field.name, { type, description: field.description }];
      }),
    );
  return schema.writer.input(`${object.name}Where`, inputs, 'All terms must hold.');
}

/** Offers just the operators that the grid can serve on this field. */
function filterType(schema: Schema, field: FieldModel): InputType {
  const operand = field.value.kind === 'reference' ? 'ID' : valueInputType(schema, field);
  const modifiers = Object.entries(MODIFIER_NAMES).filter(
    ([sign]) =>
      field.searchModifiers?.includes(sign) && (operand === 'String' || !':~'.includes(sign)),
  );
  const offered = modifiers.map(([sign]) => sign);
  const name = `${nameOf(operand)}${modifiers.map(([, part]) => part).join('')}Filter`;
  return schema.writer.input(name, () =>
    operatorInputs(operand, (operator) =>
      OPERATORS[operator].split('').every((sign) => offered.includes(sign)),
    ),
  );
}
