import { gunzipSync } from 'node:zlib';
import { getIntrospectionQuery, graphqlSync } from 'graphql';
import { expect, test, vi } from 'vitest';
import { gatewayForTest } from '../support/gateway.js';
import { serve } from './serve.js';

const QUERY = getIntrospectionQuery();

test('introspection is compressed for a caller who takes gzip', async () => {
  const { post } = await serve();
  const plain = await post(QUERY, { headers: { 'accept-encoding': 'gzip;q=0, br' } });
  const packed = await post(QUERY, { headers: { 'accept-encoding': 'br, gzip' } });
  expect([plain.headers['content-encoding'], packed.headers['content-encoding']]).toEqual([
    undefined,
    'gzip',
  ]);
  expect(gunzipSync(packed.bytes).toString()).toBe(plain.text);
});

test('introspection is worked out once, however many ask', async () => {
  const { post, gateway } = await serve();
  const walk = vi.spyOn(gateway.schema, 'getTypeMap');
  await Promise.all([post(QUERY), post(QUERY)]);
  await post(QUERY);
  expect(walk.mock.calls.length).toBeGreaterThan(0);
  walk.mockClear();
  expect((await post(QUERY)).data.__schema.queryType.name).toBe('Query');
  expect(walk).not.toHaveBeenCalled();
});

test('an answer that depends on variables is not kept', async () => {
  const { post } = await serve();
  const query = 'query ($name: String!) { __type(name: $name) { name } }';
  for (const name of ['View', 'Zone']) {
    expect((await post(query, { variables: { name } })).data.__type.name).toBe(name);
  }
});

test('an introspection that is worked out in turns equals that of graphql-js', async () => {
  const extendSchema = (builder) =>
    builder.queryField('old', (t) => t.int({ deprecationReason: 'Gone.', resolve: () => 1 }));
  const { gateway, data } = await gatewayForTest({
    gateway: { objects: 'network*,zone_*', extendSchema },
  });
  const current = '{ __schema { types { name fields { name } } } }';
  for (const source of [getIntrospectionQuery(), current]) {
    expect(await data(source)).toEqual(graphqlSync({ schema: gateway.schema, source }).data);
  }
});
