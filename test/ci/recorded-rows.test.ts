import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { buildModel } from '../../src/model/build-model.js';
import { replayingGateway } from '../support/replay.js';

const evidence = new URL('../../../shared/wapi/', import.meta.url);
const readJson = (path: string) => JSON.parse(readFileSync(new URL(path, evidence), 'utf8'));
const snapshot = readJson('catalog-2.13.7.json');
const model = buildModel(snapshot);

function rowsIn(value) {
  if (Array.isArray(value)) return value.flatMap(rowsIn);
  if (typeof value !== 'object' || value === null || value.status >= 400) return [];
  return 'response' in value || 'result' in value
    ? rowsIn(value.response ?? value.result)
    : [value];
}

const typeOf = (ref: string) => model.objects.get(ref.split('/')[0]);

/** The selection of all that some wire values hold, each field under its WAPI name. */
function selectionFor(owner, values) {
  const keys = new Set(values.flatMap(Object.keys));
  const fields = [...keys].map((key) => {
    if (key === '_ref') return '_ref: ref';
    const field = owner.fields.find(({ wapiName }) => wapiName === key);
    expect(field, `${owner.name}.${key}`).toBeDefined();
    const inner = values.flatMap((value) => value[key] ?? []);
    const { kind, isChild, wapiTypes } = field.value;
    if (kind === 'extattrs') return `${key}: ${field.name} { name value }`;
    if (kind === 'struct')
      return `${key}: ${field.name} { ${selectionFor(field.value, inner) || '__typename'} }`;
    if (kind !== 'reference') return `${key}: ${field.name}`;
    return `${key}: ${field.name} { ${isChild ? selectionFor(model.objects.get(wapiTypes[0]), inner) : 'ref'} }`;
  });
  return fields.join(' ');
}

/** An answer turned back into what the wire had. */
function toWire(owner, answer, wire) {
  const entries = Object.keys(wire).map((key) => {
    const shape = owner.fields.find(({ wapiName }) => wapiName === key)?.value;
    const convert = (value, original) => {
      if (value === null) return original === 'None' && shape.kind === 'enum' ? original : null;
      if (shape?.kind === 'enum') return [...shape.values].find(([, name]) => name === value)[0];
      if (shape?.kind === 'timestamp') return Date.parse(value) / 1000;
      if (shape?.kind === 'struct') return toWire(shape, value, original);
      if (shape?.kind !== 'reference') return value;
      return shape.isChild ? toWire(typeOf(value._ref), value, original) : value.ref;
    };
    const value = answer[key];
    if (shape?.kind === 'extattrs')
      return [key, Object.fromEntries(value.map(({ name, ...rest }) => [name, rest]))];
    return [
      key,
      Array.isArray(value)
        ? value.map((each, n) => convert(each, wire[key][n]))
        : convert(value, wire[key]),
    ];
  });
  return Object.fromEntries(entries);
}

it('passes every recorded row through the gateway whole', async () => {
  const { replay } = await replayingGateway(snapshot);
  const files = readdirSync(new URL('recorded/', evidence));
  for (const file of files) {
    const rows = rowsIn(readJson(`recorded/${file}`));
    expect(rows.length, file).toBeGreaterThan(0);
    for (const row of rows) {
      // Nautobot's own code adds this to the containers in its fixtures; WAPI has no such field.
      if (row.status === 'container') delete row.status;
      // One fixture, of ranges, has had its refs edited out.
      const object = typeOf(row._ref ?? 'range');
      const query = `{ list: ${object.pluralField} { nodes { ${selectionFor(object, [row])} } } }`;
      const { data, errors } = await replay([row], query);
      expect(errors, file).toBeUndefined();
      expect(toWire(object, data.list.nodes[0], row), file).toEqual(row);
    }
  }
});
