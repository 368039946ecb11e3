import { expect, it } from 'vitest';
import { argsOf, idOf, smallGrid } from '../support/seeds.js';

it('finds an object by its key, its id or its ref, each with a plain GET', async () => {
  const { run, addHost } = await smallGrid();
  const ref = addHost('a', '10.0.1.1');
  for (const args of ['name: "a.example.com"', `id: "${idOf(ref)}"`, `id: "${ref}"`]) {
    const { data, calls } = await run(`{ host(${args}) { id ref name } }`);
    expect(data.host).toEqual({ id: idOf(ref), ref, name: 'a.example.com' });
    expect(calls.map((call) => [call.method, argsOf(call)._return_fields])).toEqual([
      ['GET', 'name'],
    ]);
  }
});

it('answers null where nothing matches', async () => {
  const { data, addHost, rest } = await smallGrid();
  const ref = addHost('a', '10.0.1.1');
  await rest('DELETE', ref);
  expect(await data(`{ host(name: "a.example.com") { id } node(id: "${ref}") { id } }`)).toEqual({
    host: null,
    node: null,
  });
});

it('names what tells several matches apart', async () => {
  const { run } = await smallGrid();
  const { errors, codes } = await run('{ network(network: "192.168.0.0/24") { id } }');
  expect(codes).toEqual(['AMBIGUOUS']);
  expect(errors[0].message).toMatch(
    /differ in "networkView" \(("default", "lab"|"lab", "default")\)/,
  );
});

it('needs no argument for the grid itself', async () => {
  const { data } = await smallGrid();
  expect((await data('{ gridDns { defaultTtl } }')).gridDns.defaultTtl).toBeTypeOf('number');
});

it.each([
  'host',
  'host(name: null)',
  'host(id: "nonsense")',
  'host(id: "network/ZG5z")',
  'host(id: "record:host/ZG5z", name: "a.example.com")',
  'node(id: "nosuchtype/ZG5z")',
])('refuses %s without asking the grid', async (field) => {
  const { run } = await smallGrid();
  expect(await run(`{ ${field} { id } }`)).toMatchObject({ codes: ['BAD_USER_INPUT'], calls: [] });
});

it('searches all types, and reads further fields only where they are selected', async () => {
  const { run, addHost } = await smallGrid();
  addHost('a', '10.0.1.1', { comment: 'hello' });
  const { data, calls } = await run(`{
    search(where: { address: { eq: "10.0.1.1" } }) {
      nodes { __typename ... on Host { name comment } ... on Network { network } }
    }
  }`);
  expect(data.search.nodes).toEqual(
    expect.arrayContaining([
      { __typename: 'Host', name: 'a.example.com', comment: 'hello' },
      { __typename: 'Network', network: '10.0.1.0/24' },
    ]),
  );
  expect(calls.map((call) => call.path.split('/')[0])).toEqual(['search', 'record:host']);
});
