// `tsc -p examples` checks the types here, and the run checks that the answers have them.
import { afterAll, expect, expectTypeOf, test } from 'vitest';
import { createGateway, startSimulator } from '../../src/index.js';
import {
  AddressOwnersDocument,
  NetworkValuesDocument,
  SetTtlDocument,
  type SetTtlMutationVariables,
  type TypedDocumentString,
} from './generated/graphql.js';

const simulator = await startSimulator();
const gateway = await createGateway({
  wapi: { url: simulator.url, username: 'admin', password: 'infoblox' },
  auth: { mode: 'none' },
  logLevel: 'silent',
});
afterAll(() => gateway.close().then(() => simulator.close()));

async function run<Data, Variables>(
  query: TypedDocumentString<Data, Variables>,
  variables: NoInfer<Variables>,
): Promise<Data> {
  const response = await gateway.fetch('http://localhost/graphql', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query, variables }),
  });
  const { data, errors } = await response.json();
  expect(errors).toBeUndefined();
  return data;
}

const { network } = await run(NetworkValuesDocument, { network: '10.0.1.0/24' });

test('an UnsignedInt is a number', () => {
  expectTypeOf(network?.dhcpUtilization).toEqualTypeOf<number | null | undefined>();
  expect(network?.dhcpUtilization).toBeTypeOf('number');
});

test('a DateTime is ISO text', () => {
  const ends = network?.leases?.nodes[0]?.ends;
  expectTypeOf(ends).toEqualTypeOf<string | null | undefined>();
  expect(ends).toMatch(/^\d{4}-\d\d-\d\dT[\d:.]+Z$/);
});

test("an attribute's value is text, a number or a list", () => {
  const value = network?.extattr?.value;
  expectTypeOf<NonNullable<typeof value>>().toEqualTypeOf<string | number | (string | number)[]>();
  expect(value).toBe(1001);
});

test('an enum is a union of its values', () => {
  const state = network?.leases?.nodes[0]?.bindingState;
  expectTypeOf<'ACTIVE'>().toExtend<typeof state>();
  expectTypeOf<'ASLEEP'>().not.toExtend<typeof state>();
  expect(state).toBe('ACTIVE');
});

test('a Node narrows by its __typename', async () => {
  const { ipv4Address } = await run(AddressOwnersDocument, { address: '10.0.1.250' });
  const owner = ipv4Address?.objects?.[0];
  expect(owner?.__typename === 'FixedAddress' && owner.mac).toBe('02:00:00:00:01:fa');
});

test('a variable takes the mapped type of its scalar', async () => {
  expectTypeOf<SetTtlMutationVariables['ttl']>().toEqualTypeOf<number | null | undefined>();
  const { updateHost } = await run(SetTtlDocument, {
    name: 'ci.dev.example.com',
    ttl: 2 ** 32 - 1,
  });
  expect(updateHost?.host).toEqual({ ttl: 2 ** 32 - 1, useTtl: true });
});
