import fc from 'fast-check';
import {
  getNullableType,
  getVariableValues,
  GraphQLError,
  isEnumType,
  isInputObjectType,
  isListType,
  isRequiredInputField,
  parse,
} from 'graphql';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { coerceVariables } from '../../src/server/execution/large-variables.js';
import { startTestGateway } from '../support/gateway.js';

const objects = 'record:host*,record:txt,zone_auth,view,network';
const list = (length, make) => Array.from({ length }, (_, index) => make(index));
const MANY = list(400, (n) => ({ name: { eq: `h${n}.example.com` } }));

let grid;
beforeAll(async () => void (grid = await startTestGateway({ gateway: { objects } })));
afterAll(() => grid.close());

const SCALARS = { Int: 3, UnsignedInt: 4, Boolean: true, DateTime: '2040-01-01T00:00:00Z' };
const SLIPS = [null, 'x', -1.5, {}, [], [[1]], { unknown: 1 }];

/** Mostly a value of the type, with now and then a slip, or one entry in place of a list. */
function valueOf(type, random, depth = 0) {
  const pick = (choices) => choices[random(fc.nat, choices.length - 1)];
  if (random(fc.nat, 99) === 50) return pick(SLIPS);
  const inner = getNullableType(type);
  if (isListType(inner)) {
    const entry = () => valueOf(inner.ofType, random, depth + 1);
    return pick([entry, () => list(pick([0, 1, 3]), entry)])();
  }
  if (isEnumType(inner)) return pick(inner.getValues()).name;
  if (!isInputObjectType(inner)) return SCALARS[inner.name] ?? 'text';
  const fields = Object.values(inner.getFields());
  const given = [
    ...fields.filter(isRequiredInputField),
    ...list(depth < 5 ? 3 : 0, () => pick(fields)),
  ];
  return Object.fromEntries(
    given.map(({ name, type }) => [name, valueOf(type, random, depth + 1)]),
  );
}

test('they are coerced as graphql-js coerces them, and left as they were', () => {
  const { schema } = grid.gateway;
  const types = ['HostWhere', 'NetworkWhere', 'HostOrderBy', 'CreateHostInput', 'CreateZoneInput'];
  const seen = { valid: 0, invalid: 0 };
  const property = fc.property(fc.constantFrom(...types), fc.gen(), (name, random) => {
    const document = parse(`query ($v: [${name}!], $absent: Int, $preset: Int = 5) { __typename }`);
    const variableValues = { v: list(2, () => valueOf(schema.getType(name), random)) };
    const before = structuredClone(variableValues);
    const theirs = getVariableValues(schema, document.definitions[0].variableDefinitions, before);
    const ours = coerceVariables({ schema, document, variableValues });
    expect(variableValues).toEqual(before);
    seen[theirs.errors ? 'invalid' : 'valid']++;
    if (!theirs.errors) return void expect(ours.variableValues).toEqual(theirs.coerced);
    expect(ours).toBeInstanceOf(GraphQLError);
    const placeAndReason = ({ message }) => / at "v.*/.exec(message)[0];
    expect(theirs.errors.map(placeAndReason)).toContain(placeAndReason(ours));
  });
  fc.assert(property, { seed: 11, numRuns: 500 });
  expect(Math.min(seen.valid, seen.invalid)).toBeGreaterThan(30);
});

test('a large query has its enums, defaults and absent variables, also when it repeats', async () => {
  const query = `query ($where: HostWhere, $by: [HostOrderBy!], $first: Int = 2, $after: String) {
    hosts(where: $where, orderBy: $by, first: $first, after: $after) { nodes { name } } }`;
  const by = { field: 'NAME' };
  const small = await grid.data(query, { by });
  expect(small.hosts.nodes).toHaveLength(2);
  for (let run = 0; run < 2; run++)
    expect(await grid.data(query, { by, where: { not: { or: MANY } } })).toEqual(small);
});

test.each([
  [
    'an unknown field',
    { nmae: { eq: 'a' } },
    /at "where.or\[400\]"; Field "nmae" .* Did you mean "name"/,
  ],
  [
    'a wrong scalar',
    { name: { in: ['a', 5] } },
    /value 5 at "where.or\[400\].name.in\[1\]"; String/,
  ],
  ['a bare value', { name: ['a'] }, /A filter needs an operator, as in \{ in: \["a"\] \}/],
  ['a missing field', { extattrs: [{ eq: 'a' }] }, /Field "name" of required type/],
  ['a null', null, /null at "where.or\[400\]"; Expected non-nullable/],
])('%s in a large variable is refused with its place', async (_what, last, message) => {
  const run = (or) =>
    grid.run(
      'query ($where: HostWhere) { hosts(where: $where) { totalCount } }',
      { where: { or } },
      { accept: 'application/graphql-response+json' },
    );
  const [small, large] = [await run([last]), await run([...MANY, last])];
  expect(large).toMatchObject({ status: small.status, codes: ['BAD_USER_INPUT'], calls: [] });
  expect(large.errors[0]).toMatchObject({
    message: expect.stringMatching(message),
    locations: small.errors[0].locations,
  });
});

test('a secret in a large variable stays out of the message', async () => {
  const input = { fqdn: 'a.example', unknown: 1, comment: 'x', tsigKey: 'hunter2hunter2' };
  const { errors } = await grid.run(
    'mutation ($inputs: [CreateZoneInput!]!) { createZones(inputs: $inputs) { __typename } }',
    { inputs: [...list(400, (n) => ({ fqdn: `z${n}.example` })), input] },
  );
  expect(errors[0].message).toContain('[redacted]');
  expect(errors[0].message).not.toContain('hunter2');
});

test('the fields that an input does not give are never looked at', () => {
  const looks = new Set();
  const entry = new Proxy({}, { get: (_target, name) => void looks.add(name) });
  const document = parse('query ($v: [NetworkWhere!]) { __typename }');
  const coerced = coerceVariables({
    schema: grid.gateway.schema,
    document,
    variableValues: { v: [entry] },
  });
  expect([...looks]).toEqual([]);
  expect(coerced.variableValues.v[0]).toBe(entry);
});
