import { readFileSync } from 'node:fs';
import { getNamedType, validateSchema } from 'graphql';
import { describe, expect, it } from 'vitest';
import { buildSchema } from '../../src/graphql/build-schema.js';
import { buildModel } from '../../src/model/build-model.js';
import { parseSnapshot } from '../../src/model/snapshot.js';
import { gatewayForTest } from '../support/gateway.js';

const catalogOf = (version: string) =>
  parseSnapshot(
    readFileSync(new URL(`../../../shared/wapi/catalog-${version}.json`, import.meta.url), 'utf8'),
  );

const wapiNamesIn = (type) =>
  Object.values(type.getFields()).map(
    ({ description }) => /WAPI: `(.+)`$/.exec(description ?? '')?.[1],
  );

describe.each([
  ['2.7', 240],
  ['2.13.7', 273],
])('the catalog of WAPI %s', (version, typeCount) => {
  const snapshot = catalogOf(version);
  const model = buildModel(snapshot, { onWarning: (message) => expect.unreachable(message) });
  const schema = buildSchema(model);

  it('gives a valid schema with every type, and no name that needed a number', () => {
    expect(validateSchema(schema)).toEqual([]);
    // `search` is a query and `request` the transport.
    expect(model.objects.size).toBe(typeCount - 2);
    expect(Object.keys(schema.getTypeMap()).filter((name) => /_\d/.test(name))).toEqual([]);
  });

  it('drops no field, struct member or function', () => {
    const mutations = schema.getMutationType().getFields();
    const expectFields = (type, fields, letters: RegExp) => {
      const wanted = fields.filter(
        (field) => field.wapi_primitive !== 'funccall' && letters.test(field.supports),
      );
      expect([type.name, wapiNamesIn(type)]).toEqual([
        type.name,
        expect.arrayContaining(wanted.map(({ name }) => name)),
      ]);
      for (const struct of wanted.filter(
        (field) => field.wapi_primitive === 'struct' && letters.test('r'),
      )) {
        const inner = getNamedType(
          Object.values(type.getFields())[wapiNamesIn(type).indexOf(struct.name)].type,
        );
        if (inner.name.endsWith('Struct')) expectFields(inner, struct.schema.fields, letters);
      }
    };
    for (const object of model.objects.values()) {
      const { fields } = snapshot.objects[object.wapiType];
      if (object.readable) expectFields(schema.getType(object.name), fields, /r/);
      if (object.creatable) expectFields(schema.getType(`Create${object.name}Input`), fields, /w/);
      if (object.updatable) expectFields(schema.getType(`Update${object.name}Input`), fields, /u/);
      const functions = fields.filter((field) => field.wapi_primitive === 'funccall');
      expect(object.functions.filter(({ mutationName }) => mutations[mutationName])).toHaveLength(
        functions.length,
      );
    }
  });

  it('answers a query for every type, from a simulator that serves it', async () => {
    const { run } = await gatewayForTest({
      simulator: { catalog: snapshot, behaviour: { searchTermRequired: [] } },
    });
    const lists = [...model.objects.values()].filter((object) => object.readable);
    const { data, errors } = await run(
      `{ ${lists.map(({ pluralField }) => `${pluralField}(first: 1) { nodes { id } }`).join(' ')} }`,
    );
    expect(errors).toEqual([]);
    expect(Object.keys(data)).toHaveLength(lists.length);
  });
});

it('keeps the public name of every type', async () => {
  const objects = ['2.7', '2.13.7'].flatMap((version) => [
    ...buildModel(catalogOf(version)).objects.values(),
  ]);
  const lines = new Set(
    objects.map(({ wapiType, name, pluralField }) => `${wapiType} ${name} ${pluralField}\n`),
  );
  await expect([...lines].sort().join('')).toMatchFileSnapshot('type-names.txt');
});
