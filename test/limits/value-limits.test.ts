import { afterAll, beforeAll, expect, test } from 'vitest';
import { gatewayForTest, startTestGateway } from '../support/gateway.js';

const objects = 'record:host*,record:txt,zone_auth,view';
const list = (length, make) => Array.from({ length }, (_, index) => make(index));
const LONG = 'a'.repeat(65_537);
const BY_NAMES = 'query ($v: [String!]) { hosts(where: { name: { in: $v } }) { nodes { name } } }';

let grid;
beforeAll(async () => void (grid = await startTestGateway({ gateway: { objects } })));
afterAll(() => grid.close());

test.each([
  [
    'a text in a variable',
    'query ($v: String) { host(name: $v) { id } }',
    LONG,
    '"name" of "host" has more characters than MAX_TEXT_LENGTH allows (65536).',
  ],
  [
    'a literal text',
    `{ mine: host(name: "${LONG}") { id } }`,
    undefined,
    '"name" of "mine" has more characters than MAX_TEXT_LENGTH',
  ],
  [
    "a variable's default",
    `query ($other: String = "${LONG}") { host(name: $other) { id } }`,
    undefined,
    'MAX_TEXT_LENGTH',
  ],
  ['a text in a list', BY_NAMES, ['a', LONG], '"where.name.in[1]" of "hosts" has more characters'],
  [
    'a text in a fragment',
    'query ($v: String!) { hosts { nodes { ...F } } } fragment F on Host { ... on Host { extattr(name: $v) { value } } }',
    LONG,
    '"name" of "extattr"',
  ],
  [
    "a directive's text",
    'mutation ($v: String!) @atomic { deleteHost @use(step: "a", take: "id", into: $v) { id } }',
    LONG,
    '"into" of "@use"',
  ],
  [
    'the name of a member',
    'query ($v: HostWhere) { hosts(where: $v) { nodes { id } } }',
    { [LONG]: 1 },
    '"where" of "hosts" has more characters',
  ],
  [
    'a list',
    'query ($v: [ID!]!) { nodes(ids: $v) { id } }',
    list(50_000, () => 'x'),
    '"ids" of "nodes" has more entries than MAX_LIST_LENGTH allows (10000).',
  ],
  [
    'a variable that many fields use',
    `query ($v: String) { ${list(100, (n) => `a${n}: host(name: $v) { id }`).join(' ')} }`,
    'a'.repeat(60_000),
    'the arguments come to more than 4194304 bytes',
  ],
  [
    'a fragment that many fields use',
    `{ ${list(100, (n) => `a${n}: hosts { nodes { ...F } }`).join(' ')} } fragment F on Host { extattr(name: "${'a'.repeat(60_000)}") { value } }`,
    undefined,
    'the arguments come to more than 4194304 bytes',
  ],
  [
    'an alias',
    `{ hosts { nodes { ${'a'.repeat(257)}: name } } }`,
    undefined,
    'has more than 256 characters',
  ],
])('%s is refused past its bound, and nothing is sent', async (_name, query, v, message) => {
  const { errors, codes, calls } = await grid.run(query, { v });
  expect(codes).toEqual(['LIMIT_EXCEEDED']);
  expect(errors[0].message).toContain(message);
  expect(errors[0].message.length).toBeLessThan(300);
  expect(calls).toEqual([]);
});

test('a bound lets exactly its size pass', async () => {
  const limits = { maxTextLength: 5, maxListLength: 2, maxInValues: 2, maxReads: 2 };
  const { run } = await gatewayForTest({ gateway: { objects, limits } });
  expect((await run(BY_NAMES, { v: ['a.b.c', 'b'] })).codes).toEqual([]);
  expect((await run(BY_NAMES, { v: ['a.b.cd'] })).errors[0].message).toContain('MAX_TEXT_LENGTH');
  expect((await run(BY_NAMES, { v: ['a', 'a', 'a'] })).errors[0].message).toContain('MAX_LIST');
});

test('a list may be as long as MAX_IN_VALUES says', async () => {
  const limits = { maxListLength: 2, maxInValues: 3, maxReads: 3 };
  const { run } = await gatewayForTest({ gateway: { objects, limits } });
  expect((await run(BY_NAMES, { v: ['a', 'b', 'c'] })).codes).toEqual([]);
});

test('an "in" of 1,000 names works', async () => {
  const v = [...list(999, (n) => `absent${n}.example.com`), 'in.example.com'];
  grid.simulator.seed('record:host', {
    name: 'in.example.com',
    ipv4addrs: [{ ipv4addr: '10.9.9.9' }],
  });
  const { hosts } = await grid.data(BY_NAMES, { v });
  expect(hosts.nodes).toEqual([{ name: 'in.example.com' }]);
});

test('a transaction of 1,000 writes works, each with a 4,096-bit DKIM key', async () => {
  const key = Buffer.alloc(550, 7).toString('base64');
  const text = `"v=DKIM1; k=rsa; p=" ${key
    .match(/.{1,255}/g)
    .map((part) => `"${part}"`)
    .join(' ')}`;
  const writes = list(
    1000,
    (n) =>
      `a${n}: createTxtRecord(input: { name: "k${n}._domainkey.example.com", text: $text }) { id }`,
  );
  const { codes, calls } = await grid.run(
    `mutation ($text: String) @atomic { ${writes.join(' ')} }`,
    { text },
  );
  expect(codes).toEqual([]);
  expect(calls.map(({ body }) => body.length)).toEqual([1000]);
});
