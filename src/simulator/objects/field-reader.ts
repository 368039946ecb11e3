import type { Field } from '../catalog/catalog.js';
import type { Context, TypeRules } from '../context.js';
import { listOf, own, type Json } from '../json.js';
import type { Row } from '../store/table.js';
import { renderAttributes } from './attribute-inheritance.js';
import { wireShape } from './wire-shapes.js';

export type FieldReader = (context: Context, row: Row) => Json | undefined;

/** How a field reads on the wire: an unset flag is `false`, and most unset lists are `[]`. */
export function fieldReader(rules: TypeRules, field: Field): FieldReader {
  const { name } = field;
  if (field.type[0] === 'extattr') return renderAttributes;
  const read: FieldReader = own(rules.computed, name) ?? ((_context, row) => row.data[name]);
  if (rules.omitWhenEmpty?.includes(name)) {
    return (context, row) => {
      const list = listOf(read(context, row));
      return list.length > 0 ? list : undefined;
    };
  }
  if (field.is_array) return (context, row) => read(context, row) ?? [];
  if (field.type[0] === 'bool') return (context, row) => read(context, row) ?? false;
  return read;
}

/** As `fieldReader`, with links in the shape in which the grid sends them. */
export function wireReader({ behaviour, rules }: Context, type: string, field: Field): FieldReader {
  const read = fieldReader(rules(type), field);
  const reshape = wireShape(behaviour, type, field);
  if (!reshape) return read;
  return (context, row) => {
    const value = read(context, row);
    return value === undefined ? value : reshape(value);
  };
}
