import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CONTRARY_BEHAVIOUR, DEFAULT_BEHAVIOUR } from '../../src/simulator/index.js';
import { attributes, listGrid } from './list-grid.js';

// The plain filter and sort in this file share no code with the gateway's.

const WORDS = ['lab', 'Lab', 'a.b', 'axb', 'a|b', 'lab one', 'prod'];
const ALIASES = ['x.example.com', 'y.example.com'];
const pick = (...values) => fc.constantFrom(...values);
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 3 });
const address = fc.tuple(pick(0, 1, 9, 10), pick(2, 9, 10, 200)).map(([c, d]) => `10.0.${c}.${d}`);

const hostData = fc.record({
  stem: pick('web', 'db', 'web-db'),
  comment: maybe(pick(...WORDS)),
  ttl: maybe(pick(0, 5, 60, 3600)),
  disable: fc.boolean(),
  alias: maybe(pick('x', 'y')),
  ipv4addr: fc.uniqueArray(address, { minLength: 1, maxLength: 3 }),
  Place: maybe(pick(...WORDS)),
  Floor: maybe(pick(-1, 2, 10)),
  Tags: maybe(fc.subarray(['x', 'y', 'z'], { minLength: 1 })),
});

const operator = (name, operand) => operand.map((value) => ({ [name]: value }));
const equality = (operand) => [
  ...['eq', 'neq'].map((name) => operator(name, operand)),
  ...['in', 'notIn'].map((name) =>
    operator(name, fc.array(operand, { minLength: 1, maxLength: 3 })),
  ),
  operator('exists', fc.boolean()),
];
const ordering = (operand) => ['gt', 'gte', 'lt', 'lte'].map((name) => operator(name, operand));
const patterns = (parts) => [
  ...['contains', 'iContains', 'startsWith', 'endsWith'].map((name) => operator(name, parts)),
  ...['regex', 'iRegex'].map((name) => operator(name, pick('^l', 'b$', 'a.b', '[0-9]{2}', 'd|x'))),
];
const operators = (...choices) =>
  fc
    .array(fc.oneof(...choices.flat()), { minLength: 1, maxLength: 2 })
    .map((list) => Object.assign({}, ...list));
const word = pick(...WORDS);
const text = operators(
  equality(word),
  ordering(word),
  patterns(pick('a', 'la', 'L', '.', '|', 'b')),
  operator('iEq', word),
);
const attribute = (name, tests) => tests.map((each) => ({ extattrs: [{ name, ...each }] }));
const network = pick('10.0.0.0/23', '10.0.9.0/24', '10.0.10.8/29', '0.0.0.0/0', '2001:db8::/32');

const term = fc.oneof(
  operator('comment', text),
  operator('name', operators(patterns(pick('web', 'db', '1', 'com')))),
  operator('ttl', operators(equality(pick(0, 5, 60)), ordering(pick(0, 5, 60)))),
  operator('disable', operators(equality(fc.boolean()))),
  operator('alias', operators(operator('exists', fc.boolean()), patterns(pick('x', 'y')))),
  operator('aliases', operators(equality(pick(...ALIASES)))),
  operator(
    'ipv4addr',
    operators(equality(address), ordering(address), operator('within', network)),
  ),
  attribute('Place', text),
  attribute('Floor', operators(equality(pick(-1, 2, 10)), ordering(pick(-1, 2, 10)))),
  attribute('Tags', operators(equality(pick('x', 'y', 'z')))),
);

const { where } = fc.letrec((tie) => {
  const parts = fc.array(tie('where'), { maxLength: 3 });
  const member = fc.oneof(
    { maxDepth: 3 },
    { arbitrary: term, weight: 3 },
    operator('and', parts),
    { arbitrary: operator('or', parts), weight: 2 },
    operator('not', tie('where')),
  );
  return {
    where: fc.array(member, { minLength: 1, maxLength: 2 }).map((all) => Object.assign({}, ...all)),
  };
});

const numberOf = (ip) => ip.split('.').reduce((sum, octet) => sum * 256 + Number(octet), 0);
const valuesOf = (host, name) => [host[name === 'alias' ? 'aliases' : name] ?? []].flat();

function holds(values, name, operand, { isAddress, isAttribute }) {
  const rank = isAddress ? numberOf : (value) => value;
  const any = (test) => values.some(test);
  const differs = (list) => (!isAttribute || values.length > 0) && !any((v) => list.includes(v));
  const inside = (value) => {
    const [start, length] = operand.split('/');
    const offset = numberOf(value) - numberOf(start);
    return offset >= 0 && offset < 2 ** (32 - length);
  };
  return {
    eq: () => values.includes(operand),
    in: () => any((value) => operand.includes(value)),
    neq: () => differs([operand]),
    notIn: () => differs(operand),
    exists: () => values.length > 0 === operand,
    iEq: () => any((value) => value.toLowerCase() === operand.toLowerCase()),
    gt: () => any((value) => rank(value) > rank(operand)),
    gte: () => any((value) => rank(value) >= rank(operand)),
    lt: () => any((value) => rank(value) < rank(operand)),
    lte: () => any((value) => rank(value) <= rank(operand)),
    contains: () => any((value) => value.includes(operand)),
    iContains: () => any((value) => value.toLowerCase().includes(operand.toLowerCase())),
    startsWith: () => any((value) => value.startsWith(operand)),
    endsWith: () => any((value) => value.endsWith(operand)),
    regex: () => any((value) => new RegExp(operand).test(value)),
    iRegex: () => any((value) => new RegExp(operand, 'i').test(value)),
    within: () => any(inside),
  }[name]();
}

function matches(host, filter) {
  const passes = (field, tests, isAttribute) =>
    Object.entries(tests).every(([name, operand]) =>
      holds(valuesOf(host, field), name, operand, { isAddress: field === 'ipv4addr', isAttribute }),
    );
  return Object.entries(filter).every(([key, value]) => {
    if (key === 'and') return value.every((each) => matches(host, each));
    if (key === 'or') return value.some((each) => matches(host, each));
    if (key === 'not') return !matches(host, value);
    if (key !== 'extattrs') return passes(key, value, false);
    return value.every(({ name, ...tests }) => passes(name, tests, true));
  });
}

const SORT_KEYS = {
  COMMENT: (host) => host.comment?.toLowerCase(),
  TTL: (host) => host.ttl,
  DISABLE: (host) => host.disable,
  IPV4ADDR: (host) => numberOf(host.ipv4addr[0]),
  Place: (host) => host.Place?.toLowerCase(),
  Floor: (host) => host.Floor,
};

function sorted(hosts, orderBy) {
  return hosts.toSorted((a, b) => {
    for (const { field, extattr, direction } of orderBy) {
      const [left, right] = [a, b].map(SORT_KEYS[field ?? extattr]);
      if (left === right) continue;
      if (left === undefined || right === undefined) return left === undefined ? 1 : -1;
      return left < right === (direction === 'ASC') ? -1 : 1;
    }
    return a.ref < b.ref ? -1 : 1;
  });
}

const order = fc.array(
  fc
    .tuple(pick(...Object.keys(SORT_KEYS)), pick('ASC', 'DESC'))
    .map(([by, direction]) => ({ [by === by.toUpperCase() ? 'field' : 'extattr']: by, direction })),
  { maxLength: 2 },
);

const ARGUMENTS = `where: $where, orderBy: $orderBy, first: $first, after: $after, last: $last,
  before: $before, offset: $offset`;
const queryFor = (counts: string) => `query (
  $where: HostWhere, $orderBy: [HostOrderBy!], $first: Int, $after: String, $last: Int,
  $before: String, $offset: Int
) {
  hosts(${ARGUMENTS}) {
    nodes { name ttl } pageInfo { hasNextPage hasPreviousPage startCursor endCursor } ${counts}
  }
}`;

async function seededGrid(behaviour, count: number, seed: number) {
  const grid = await listGrid({ simulator: { behaviour } });
  const hosts = fc.sample(hostData, { seed, numRuns: count }).map((data, n) => {
    const { stem, comment, ttl, disable, Place, Floor, Tags } = data;
    // An alias belongs to one host.
    const aliases = data.alias ? [ALIASES[n] ?? `${data.alias}${n}.example.com`] : [];
    const ref = grid.addHost(`${stem}${n}`, data.ipv4addr, {
      ...JSON.parse(JSON.stringify({ comment, ttl, use_ttl: ttl !== undefined, disable, aliases })),
      extattrs: attributes({ Place, Floor, Tags }),
    });
    return { ...data, aliases, ref, name: `${stem}${n}.example.com` };
  });
  return { ...grid, hosts };
}

describe.each([
  ['default', DEFAULT_BEHAVIOUR, 1],
  ['contrary', CONTRARY_BEHAVIOUR, 2],
])('on a grid with the %s behaviour', (_name, behaviour, seed) => {
  const scale = Number(process.env.PROPERTY_SCALE ?? 1);

  it.each([
    ['a short list', 40, 60, fc.integer({ min: 4, max: 45 })],
    ['a list of several grid pages', 2300, 4, fc.integer({ min: 500, max: 1000 })],
  ])('%s is what a plain filter and sort give', async (_list, count, runs, pageSize) => {
    const { data, hosts } = await seededGrid(behaviour, count, seed);
    const namesOf = (nodes) => nodes.map(({ name }) => name);

    const property = fc.asyncProperty(where, order, pageSize, async (where, orderBy, size) => {
      const page = async (args, counts = '') =>
        (await data(queryFor(counts), { where, orderBy, ...args })).hosts;
      const expected = hosts.filter((host) => matches(host, where));

      const forward = [];
      let lastPageStart;
      for (let after, hasMore = true; hasMore;) {
        const { nodes, pageInfo } = await page({ first: size, after });
        forward.push(...namesOf(nodes));
        ({ endCursor: after, hasNextPage: hasMore, startCursor: lastPageStart } = pageInfo);
      }
      if (orderBy.length > 0) expect(forward).toEqual(namesOf(sorted(expected, orderBy)));
      else expect(forward.toSorted()).toEqual(namesOf(expected).sort());

      const backward = [];
      let firstPageEnd;
      for (let before, hasMore = true; hasMore;) {
        const { nodes, pageInfo } = await page({ last: size, before });
        backward.unshift(...namesOf(nodes));
        ({ startCursor: before, hasPreviousPage: hasMore, endCursor: firstPageEnd } = pageInfo);
      }
      expect(backward).toEqual(forward);

      // The cursors of either direction serve the other.
      const rest = forward.length % size || size;
      const onward = await page({ first: size, after: firstPageEnd });
      expect(namesOf(onward.nodes)).toEqual(forward.slice(rest, rest + size));
      const back = await page({ last: 3, before: lastPageStart });
      expect(namesOf(back.nodes)).toEqual(forward.slice(0, -rest).slice(-3));

      const offset = size - 3;
      const counts = 'totalCount countBy(extattr: "Tags") { value count }';
      const counted = await page({ first: 5, offset }, counts);
      expect(namesOf(counted.nodes)).toEqual(forward.slice(offset, offset + 5));
      expect(counted.totalCount).toBe(expected.length);
      const tally = {};
      for (const tag of expected.flatMap((host) => host.Tags ?? [null])) {
        tally[tag] = (tally[tag] ?? 0) + 1;
      }
      expect(Object.fromEntries(counted.countBy.map((each) => [each.value, each.count]))).toEqual(
        tally,
      );
    });
    await fc.assert(property, { seed: seed * scale, numRuns: runs * scale });
  });
});
