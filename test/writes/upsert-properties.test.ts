import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CONTRARY_BEHAVIOUR, DEFAULT_BEHAVIOUR } from '../../src/simulator/index.js';
import { writesIn } from '../support/seeds.js';
import { sharedDemo } from './grids.js';

const SEED = 20260109;

/** Picks one of several spellings of the same thing, by a stream of random numbers. */
function speller(numbers: Iterator<number>) {
  const one = (...choices) => choices[numbers.next().value % choices.length];
  const anyOrder = (list) =>
    list
      .map((entry) => [numbers.next().value, entry])
      .sort(([a], [b]) => a - b)
      .map(([, entry]) => entry);
  const name = (text: string) => one(text, text.toUpperCase(), `${text}.`, ` ${text}`);
  const mac = (n: number) => {
    const last = n.toString(16).padStart(2, '0');
    return one(`02:0a:00:00:00:${last}`, `02-0A-00-00-00-${last}`, `020a.0000.00${last}`);
  };
  const option = (label: string, num: number, value: string) => ({
    ...one({ name: label }, { num }, { name: label, num }),
    ...one({}, { vendorClass: 'DHCP' }, { useOption: true }),
    value,
  });
  const options = () =>
    anyOrder([
      option('routers', 3, '10.0.0.1'),
      option('domain-name-servers', 6, one('10.0.0.2,10.0.0.3', '10.0.0.2, 10.0.0.3')),
    ]);
  const extattrs = () =>
    anyOrder([
      { name: 'Review Date', value: one('2027-03-01', '2027-03-01T11:01:00Z') },
      { name: 'Tags', value: anyOrder(['a', 'b', 'c']) },
      { name: 'Cost Center', value: 7 },
    ]);
  return { one, anyOrder, name, mac, options, extattrs };
}

const VIEWS = { field: 'view', wapi: 'view', names: ['default', 'external'] };
const NETWORK_VIEWS = { field: 'networkView', wapi: 'network_view', names: ['default', 'lab'] };

/** For each main type, object number `n` in a random spelling: the keys, and the rest of the input. */
const TYPES = {
  Host: [
    VIEWS,
    (n, s) => [
      { name: s.name(`h${n}.example.com`) },
      {
        ttl: 60,
        aliases: s.anyOrder([s.one(`al${n}`, s.name(`al${n}.example.com`)), `bl${n}`]),
        ipv4addrs: s.anyOrder([
          { ipv4addr: `10.0.9.${n}` },
          { nextAvailableIp: { network: '10.0.10.0/24' } },
        ]),
        ipv6addrs: [{ ipv6addr: s.one(`2001:db8:0:1::a:${n}`, `2001:0DB8:0:1:0:0:A:${n}`) }],
      },
    ],
  ],
  ARecord: [
    VIEWS,
    (n, s) => [
      { name: s.name(`a${n}.example.com`) },
      { nextAvailableIp: { network: s.one('10.0.11.0/24', '10.0.11.0/255.255.255.0') } },
    ],
  ],
  CnameRecord: [
    VIEWS,
    (n, s) => [
      { name: s.one(`bücher${n}.example.com`, `BÜCHER${n}.example.com.`) },
      { canonical: s.name('lb.example.com'), disable: false },
    ],
  ],
  MxRecord: [
    VIEWS,
    (n, s) => [
      { name: s.name(`m${n}.example.com`), mailExchanger: s.name('mail.example.com') },
      { preference: 10, ttl: null },
    ],
  ],
  TxtRecord: [
    VIEWS,
    (n, s) => [
      {
        name: s.name(`t${n}.example.com`),
        text:
          n % 2
            ? s.one('"v=DKIM1; p=AAAA" "BBBB"', '"v=DKIM1; p=AAAA" BBBB', '"v=DKIM1; p=AAAA"  BBBB')
            : s.one('token', '"token"'),
      },
      {},
    ],
  ],
  Zone: [
    VIEWS,
    (n, s) => [
      { fqdn: s.one(`172.20.${n}.0/24`, `${n}.20.172.in-addr.arpa`, `${n}.20.172.IN-ADDR.ARPA.`) },
      {
        gridSecondaries: s.anyOrder([
          { name: s.name('ns2.example.com') },
          { name: 'dhcp1.example.com' },
        ]),
      },
    ],
  ],
  Network: [
    NETWORK_VIEWS,
    (n, s) => [
      { network: s.one(`172.21.${n}.0/24`, `172.21.${n}.0 255.255.255.0`) },
      { options: s.options(), members: [{ name: s.name('dhcp1.example.com') }] },
    ],
  ],
  Ipv6Network: [
    NETWORK_VIEWS,
    (n, s) => [{ network: s.one(`fd00:a:${n}::/64`, `FD00:000A:${n}:0::/64`) }, {}],
  ],
  FixedAddress: [
    NETWORK_VIEWS,
    (n, s) => [
      { mac: s.mac(n) },
      { options: s.options(), nextAvailableIp: { network: '192.168.10.0/24' } },
    ],
  ],
};

describe.each([
  ['default', DEFAULT_BEHAVIOUR],
  ['contrary', CONTRARY_BEHAVIOUR],
])('on a grid with the %s behaviour', (_label, behaviour) => {
  const grid = sharedDemo({ simulator: { behaviour, latencyMs: 1 } });
  let objects = 0;

  /** The view goes into `where`, into `input`, or into both. */
  function upsert(type: string, n: number, spell, place: number, comment = 'first') {
    const [{ field, names }, describeObject] = TYPES[type];
    const [keys, rest] = describeObject(n, spell);
    const view = { [field]: names[place] };
    const [inWhere, inInput] = spell.one([view, {}], [{}, view], [view, view]);
    const where = Object.entries({ ...keys, ...inWhere }).map(([name, eq]) => [name, { eq }]);
    return grid.run(
      `mutation ($where: ${type}Where!, $input: Create${type}Input!) { result: upsert${type}(where: $where, input: $input) { id created } }`,
      {
        where: Object.fromEntries(spell.anyOrder(where)),
        input: {
          ...rest,
          ...inInput,
          ...spell.one({}, describeObject(n, spell)[0]),
          comment,
          extattrs: spell.extattrs(),
        },
      },
    );
  }

  const check = (type: string, numRuns: number, holds) =>
    fc.assert(
      fc.asyncProperty(fc.infiniteStream(fc.noBias(fc.nat(999))), (numbers) =>
        holds(++objects, speller(numbers)),
      ),
      { seed: SEED + type.length, numRuns, endOnFailure: true },
    );

  describe.each(Object.keys(TYPES))('an upsert of a %s', (type) => {
    it('sends no write when it is repeated in any spelling', () =>
      check(type, 4, async (n, spell) => {
        const first = await upsert(type, n, spell, 0);
        expect([first.errors, first.data.result?.created]).toEqual([[], true]);
        for (let repeat = 0; repeat < 2; repeat++) {
          const { data, errors, calls } = await upsert(type, n, spell, 0);
          expect([errors, writesIn(calls)]).toEqual([[], []]);
          expect(data.result).toEqual({ id: first.data.result.id, created: false });
        }
      }));

    it('changes nothing in another view', () =>
      check(type, 2, async (n, spell) => {
        const place = spell.one(0, 1);
        const { id } = (await upsert(type, n, spell, place)).data.result;
        const read = () =>
          grid.rest('GET', `${id}?_return_fields%2B=comment,${TYPES[type][0].wapi}`);
        const before = await read();
        const { data } = await upsert(type, n, spell, 1 - place, 'second');
        expect([data.result.created, await read()]).toEqual([true, before]);
      }));

    it('makes one object when several race', () =>
      check(type, 2, async (n, spell) => {
        const from = grid.simulator.calls.length;
        const results = await Promise.all([1, 2, 3, 4].map(() => upsert(type, n, spell, 0)));
        expect(new Set(results.map(({ data }) => data.result.id)).size).toBe(1);
        // The grid would refuse most second creates itself, which must not hide a missing lock.
        expect(writesIn(grid.simulator.calls.slice(from))).toHaveLength(1);
      }));
  });
});
