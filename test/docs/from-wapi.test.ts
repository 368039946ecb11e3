import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { gatewayForTest } from '../support/gateway.js';

const page = readFileSync(new URL('../../docs/from-wapi.md', import.meta.url), 'utf8');
const TYPE_ROW = /^\| `(\S+)` +\| `(\w+)` +\| `(\w+)` +\| `(\w+)` +\|$/gm;

it('names each WAPI type as the gateway does', async () => {
  const { data } = await gatewayForTest({ simulator: { empty: true } });
  const { __type } = await data(
    '{ __type(name: "Query") { fields { name type { name description } } } }',
  );
  const typeOf = (field: string) => __type.fields.find(({ name }) => name === field)?.type;
  const rows = [...page.matchAll(TYPE_ROW)];
  expect(rows).not.toEqual([]);
  for (const [, wapiType, name, one, many] of rows) {
    expect(typeOf(one)).toEqual({ name, description: expect.stringContaining(`\`${wapiType}\``) });
    expect(typeOf(many)?.name).toBe(`${name}Connection`);
  }
});
