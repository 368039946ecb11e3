import { expect, it } from 'vitest';
import { seedHosts, smallGrid } from '../support/seeds.js';

const QUERIES = {
  nodes: 'query ($all: [ID!]!) { list: nodes(ids: $all) { ... on Host { name } } }',
  _entities:
    'query ($all: [_Any!]!) { list: _entities(representations: $all) { ... on Host { name } } }',
};

it.each(Object.entries(QUERIES))('%s pays for its ids before it reads any', async (name, query) => {
  const { run, simulator } = await smallGrid({
    gateway: { objects: 'record:host', federation: true, limits: { maxReads: 5 } },
  });
  const refs = seedHosts(simulator, 6);
  const ask = (ids) =>
    run(query, { all: ids.map((id) => (name === 'nodes' ? id : { __typename: 'Host', id })) });
  expect(await ask(refs)).toMatchObject({ codes: ['LIMIT_EXCEEDED'], calls: [] });

  const repeated = await ask([...Array(20).fill(refs[0]), 'bad']);
  expect(repeated.data.list).toEqual([...Array(20).fill({ name: 'h0.example.com' }), null]);
  expect([repeated.codes, repeated.calls.length]).toEqual([['BAD_USER_INPUT'], 1]);
});
