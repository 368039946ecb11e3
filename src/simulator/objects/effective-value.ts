import type { Field } from '../catalog/catalog.js';
import type { Context } from '../context.js';
import type { Row } from '../store/table.js';
import type { FieldReader } from './field-reader.js';

const GRID_SETTINGS = ['grid:dhcpproperties', 'grid:dns'];

function findSource(context: Context, row: Row, name: string, flag: string): Row | undefined {
  if (row.data[flag] === true) return row;
  const parent = context.rules(row.type).parent?.(context, row.data);
  if (parent) return findSource(context, parent, name, flag);
  return GRID_SETTINGS.flatMap((type) => context.store.table(type).rows).find(
    (settings) => settings.data[name] !== undefined,
  );
}

/** The shape that `_inheritance=True` gives to a field with a `use_*` flag. */
export function effectiveValueReader(field: Field, read: FieldReader): FieldReader {
  return (context, row) => {
    const holder = findSource(context, row, field.name, field.overridden_by ?? '');
    const inherited = holder !== row;
    const source = inherited ? (holder?.ref ?? 'NOT_DEFINED') : '';
    const value = holder && read(context, holder);
    if (field.name === 'options') return [{ inherited, source, values: value ?? [] }];
    return { inherited, multisource: false, source, value };
  };
}
