import { type FieldModel, isScalar, type ObjectModel } from '../model/model.js';
import { fieldSubject } from '../planning/reads/subject.js';
import { attributeFilterType } from './attribute-inputs.js';
import { valueInputType } from './input-types.js';
import { operatorInputs } from './operator-inputs.js';
import { type InputSpecs, type InputType, nameOf } from './schema-writer.js';
import type { Schema } from './value-types.js';

/** Each modifier with its part of a filter type's name, which says what the grid can search by. */
const MODIFIER_NAMES = { '!': 'Neq', ':': 'Case', '~': 'Regex', '>': 'Gte', '<': 'Lte' };
const ORDERED_KINDS = ['string', 'int', 'uint', 'float', 'timestamp', 'extattrValue'];

const SCANS = 'Makes the gateway scan.';

/** Undefined for a type with nothing to filter by. */
export function whereType(schema: Schema, object: ObjectModel): InputType | undefined {
  const fields = object.fields.filter(
    (field) =>
      field.searchModifiers !== undefined ||
      field.value.kind === 'extattrs' ||
      (field.readable && isScalar(field)),
  );
  if (fields.length === 0) return undefined;
  const name = `${object.name}Where`;
  const inputs = (): InputSpecs => {
    const self = schema.writer.input(name, inputs);
    const specs: InputSpecs = {};
    for (const field of fields) {
      const isAttributes = field.value.kind === 'extattrs';
      specs[field.name] = {
        type: isAttributes ? [attributeFilterType(schema)] : filterType(schema, field),
        description: isAttributes ? field.description : describeFilter(object, field),
      };
    }
    const joins: InputSpecs = {
      and: { type: [self], description: 'All of these hold.' },
      or: {
        type: [self],
        description: 'One of these holds. Scans unless the grid can search for each.',
      },
      not: { type: self, description: `This does not hold. ${SCANS}` },
    };
    // A field of the grid's that has one of these names keeps it.
    for (const [word, spec] of Object.entries(joins)) specs[word] ??= spec;
    return specs;
  };
  return schema.writer.input(name, inputs, 'All terms must hold.');
}

/** A field's own description is on the object's type, and thousands of copies would be costly. */
function describeFilter(object: ObjectModel, field: FieldModel): string {
  if (field.searchModifiers === undefined) return `${SCANS} WAPI: \`${field.wapiName}\``;
  if (!isScalar(field) || fieldSubject(object, field).heldIn) return field.description;
  return `The grid does not send this, so it takes only \`neq\`, \`notIn\` and the operators that do not scan.\n\n${field.description}`;
}

function filterType(schema: Schema, field: FieldModel): InputType {
  const { kind } = field.value;
  const operand = kind === 'reference' ? 'ID' : valueInputType(schema, field);
  const modifiers = Object.entries(MODIFIER_NAMES).filter(
    ([sign]) =>
      field.searchModifiers?.includes(sign) && (operand === 'String' || !':~'.includes(sign)),
  );
  const served = modifiers.map(([sign]) => sign).join('');
  const name = `${nameOf(operand)}${modifiers.map(([, part]) => part).join('')}Filter`;
  return schema.writer.input(name, () =>
    operatorInputs(operand, served, {
      isText: operand === 'String',
      isOrdered: ORDERED_KINDS.includes(kind) || /[<>]/.test(served),
      canBeUnset: isScalar(field),
    }),
  );
}
