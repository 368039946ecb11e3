import fc from 'fast-check';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { startTestGateway, type TestGateway } from '../support/gateway.js';
import { argsOf, idOf } from '../support/seeds.js';

const TRAPS = [
  ...[
    'func:nextavailableip:10.0.1.0/24',
    '##STATE:x:##',
    '&_return_fields=name',
    '?_function=x',
    '../grid',
  ],
  ...[
    '\r\n',
    '\0',
    '%2F',
    '+',
    '=',
    '~',
    '.*',
    '[',
    '\\',
    '#',
    '"',
    ' ',
    ':',
    '/',
    '\ud800',
    '__proto__',
  ],
];
const anyText = fc
  .array(fc.oneof(fc.constantFrom(...TRAPS), fc.string({ unit: 'binary', maxLength: 5 })), {
    maxLength: 4,
  })
  .map((parts) => parts.join(''));

let grid: TestGateway;
let id: string;

beforeAll(async () => {
  grid = await startTestGateway({ simulator: { empty: true } });
  grid.simulator.seed('extensibleattributedef', { name: 'Team', type: 'STRING' });
  id = idOf(grid.simulator.seed('network', { network: '10.0.1.0/24' }));
});
afterAll(() => grid.close());

/** For any text, either no call is made and the caller is told why, or `check` holds of the calls. */
async function sentOrRefused(query: string, check: (calls, text: string) => void, texts = anyText) {
  let sent = 0;
  const property = fc.asyncProperty(texts, async (text) => {
    const { calls, codes } = await grid.run(query, { text });
    if (calls.length === 0) {
      expect(codes).toContain('BAD_USER_INPUT');
    } else {
      sent++;
      check(calls, text);
    }
  });
  await fc.assert(property, { seed: 20, numRuns: 120 });
  expect(sent).toBeGreaterThan(10);
}

const OPTIONS = { _return_fields: 'network', _max_results: '101' };
const search = (where: string, alias = 'a') =>
  `${alias}: networks(where: ${where}) { nodes { network } }`;

it('a filter value reaches a GET as typed', () =>
  sentOrRefused(
    `query ($text: String) { ${search('{ comment: { eq: $text } }')} }`,
    ([call], text) => {
      expect([call.path, argsOf(call)]).toEqual(['network', { comment: text, ...OPTIONS }]);
    },
  ));

it('a filter value reaches a batch as typed, with no substitution', () =>
  sentOrRefused(
    `query ($text: String) { ${search('{ comment: { eq: $text } }')} ${search('{ comment: { iEq: $text } }', 'b')} }`,
    ([call], text) => {
      expect(call.body.map((member) => member.data)).toEqual([
        { comment: text },
        { 'comment:': text },
      ]);
      expect(call.body.some((member) => member.enable_substitution)).toBe(false);
    },
  ));

it('the text of "contains" matches itself and has no live metacharacter', () =>
  sentOrRefused(
    `query ($text: String) { ${search('{ comment: { contains: $text } }')} }`,
    ([call], text) => {
      const pattern = argsOf(call)['comment~'];
      expect(new RegExp(pattern).exec(text)?.[0]).toBe(text);
      expect(pattern.replace(/\\./gs, '')).not.toMatch(/[\\^$.*+?()[\]{}|]/);
    },
  ));

it("an attribute's name stays one argument, with no modifier", () =>
  sentOrRefused(
    `query ($text: String!) { ${search('{ extattrs: [{ name: $text, eq: "x" }] }')} }`,
    ([call], text) => {
      expect(argsOf(call)).toEqual({ [`*${text}`]: 'x', ...OPTIONS });
      expect(text).not.toMatch(/[!:~<>]$/);
    },
  ));

it('a comment is written as typed', () =>
  sentOrRefused(
    `mutation ($text: String) { updateNetwork(id: "${id}", input: { comment: $text }) { id } }`,
    ([call], text) => {
      expect([call.path, call.body]).toEqual([id, { comment: text }]);
    },
  ));

it("an attribute's value is written as typed, also in a transaction", () =>
  sentOrRefused(
    `mutation ($text: ExtattrValue!) @atomic {
      updateNetwork(id: "${id}", input: { extattrs: { set: [{ name: "Team", value: $text }] } }) { id }
    }`,
    ([call], text) => {
      expect(call.body).toEqual([
        { method: 'PUT', object: id, data: { 'extattrs+': { Team: { value: text } } } },
      ]);
    },
  ));

it('an id changes neither the path nor the arguments of a call', () =>
  sentOrRefused(
    'mutation ($text: ID) { deleteHost(id: $text) { id } }',
    ([call]) => {
      expect(call.path).toMatch(/^record:host\/[\w+/=-]+$/);
      expect(call.query).toEqual([['_return_as_object', '1']]);
    },
    fc
      .tuple(fc.constantFrom('', 'record:host/', 'record:host/ZG5z', 'record:host/ZG5z:'), anyText)
      .map((parts) => parts.join('')),
  ));

it('a page id in a cursor stays one argument', async () => {
  grid.simulator.seed('network', { network: '10.0.2.0/24' });
  grid.simulator.seed('network', { network: '10.0.3.0/24' });
  const query =
    'query ($text: String) { networks(first: 1, after: $text) { nodes { network } pageInfo { endCursor } } }';
  const next = async (text) => (await grid.data(query, { text })).networks.pageInfo.endCursor;
  const [list, position] = JSON.parse(
    Buffer.from(await next(await next(null)), 'base64url').toString(),
  );
  const forge = (pageId: string) =>
    Buffer.from(
      JSON.stringify([list, { ...position, page: { ...position.page, id: pageId } }]),
    ).toString('base64url');
  await sentOrRefused(
    query,
    ([call]) =>
      expect([call.path, Object.keys(argsOf(call))]).toEqual([
        'network',
        ['_paging', '_return_as_object', '_page_id'],
      ]),
    fc.oneof(anyText, anyText.map(forge), fc.stringMatching(/^\w{1,9}$/).map(forge)),
  );
});

it.each([
  'createNetwork(input: { network: "func:nextavailablenetwork:10.0.0.0/8,default,24" })',
  'createARecord(input: { name: "a.example.com", ipv4addr: "func:nextavailableip:10.0.1.0/24" })',
  'createDtcServer(input: { name: "a", host: " FUNC:nextavailableip:10.0.1.0/24" })',
])('refuses %s', async (field) => {
  expect(await grid.run(`mutation { ${field} { id } }`)).toMatchObject({
    codes: ['BAD_USER_INPUT'],
    calls: [],
  });
});
