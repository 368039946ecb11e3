import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { CONTRARY_BEHAVIOUR } from '../../src/simulator/index.js';
import { startTestGateway, type TestGateway } from '../support/gateway.js';

const BOTH = 'records { ref ... on Host { comment } } pointedAtBy { ref }';
/** A ref without its key. */
const labels = (rows) => rows.map(({ ref }) => ref.replace(/\/[^:]*:/, ' ')).sort();

describe.each([
  ['as documented', {}],
  ['that is contrary', CONTRARY_BEHAVIOUR],
])('on a grid %s', (_name, behaviour) => {
  let grid: TestGateway;
  const isPlain = behaviour !== CONTRARY_BEHAVIOUR;
  beforeAll(async () => {
    grid = await startTestGateway({
      simulator: { empty: true, behaviour },
      gateway: { objects: 'record:*' },
    });
    const { seed } = grid.simulator;
    seed('view', { name: 'external' });
    for (const view of ['default', 'external']) {
      seed('zone_auth', { fqdn: 'example.com', view });
      seed('record:a', { name: 'mail.example.com', ipv4addr: '10.0.0.1', view });
    }
    const target = 'mail.example.com';
    seed('record:txt', { name: target, text: 'hello' });
    seed('record:mx', { name: 'example.com', mail_exchanger: target, preference: 10 });
    seed('record:cname', { name: 'webmail.example.com', canonical: target, view: 'external' });
    seed('record:srv', { name: '_imap._tcp.example.com', target, port: 1, priority: 0, weight: 0 });
    seed('record:cname', { name: 'near.example.com', canonical: 'mailxexample.com' });
    seed('record:cname', { name: 'shop.example.com', canonical: 'bücher.example.com' });
    for (let n = 0; n < 100; n++) {
      const [name, alias] = [`h${n}.example.com`, `alias${n}.example.com`];
      seed('record:host', { name, aliases: [alias], ipv4addrs: [{ ipv4addr: `10.0.1.${n + 1}` }] });
      seed('record:cname', { name: `c${n}.example.com`, canonical: n % 2 ? alias : name });
    }
  });
  afterAll(() => grid.close());

  it('finds what has a name, and what points at it, in one call', async () => {
    const { data, calls } = await grid.run(
      `{ lookupName(name: "Mail.Example.com.") { name ${BOTH} } }`,
    );
    const { name, records, pointedAtBy } = data.lookupName;
    expect([name, labels(records), labels(pointedAtBy)]).toEqual([
      'mail.example.com',
      [
        'record:a mail.example.com/default',
        'record:a mail.example.com/external',
        'record:txt mail.example.com/default',
      ],
      [
        'record:cname webmail.example.com/external',
        'record:mx example.com/default',
        'record:srv _imap._tcp.example.com/default',
      ],
    ]);
    if (isPlain) expect(calls).toHaveLength(1);
  });

  it('keeps to the view, and says if there is none such', async () => {
    const query = `query ($view: String) { lookupName(name: "mail.example.com", view: $view) { ${BOTH} } }`;
    const { records, pointedAtBy } = (await grid.data(query, { view: 'external' })).lookupName;
    expect([records.length, pointedAtBy.length]).toEqual([1, 1]);
    expect((await grid.run(query, { view: 'nowhere' })).codes).toEqual(['NOT_FOUND', 'NOT_FOUND']);
  });

  it('keeps apart the look-ups of one name in two views', async () => {
    const lookUp = (view) =>
      `${view}: lookupName(name: "mail.example.com", view: "${view}") { records { id } }`;
    const data = await grid.data(`{ ${lookUp('default')} ${lookUp('external')} }`);
    expect([data.default.records.length, data.external.records.length]).toEqual([2, 1]);
  });

  it('takes a name as text when it joins others in a pattern', async () => {
    const names = [
      '*.example.com',
      '(',
      '.*',
      ...Array.from({ length: 30 }, (_, n) => `h${n}.example.com`),
    ];
    const { data, errors, calls } = await grid.run(
      `{ ${names.map((name, n) => `n${n}: lookupName(name: "${name}") { records { id } }`).join(' ')} }`,
    );
    expect([errors, data.n2.records, data.n3.records.length]).toEqual([[], [], 1]);
    expect(JSON.stringify(calls)).toContain(JSON.stringify('|\\(|\\.\\*|').slice(1, -1));
  });

  it('answers a hundred in one call', async () => {
    const names = [
      ...Array.from({ length: 98 }, (_, n) => `${n % 2 ? 'alias' : 'h'}${n}.example.com`),
      'mail.example.com',
      'xn--bcher-kva.example.com',
    ];
    const { data, errors, calls } = await grid.run(
      `{ ${names.map((name, n) => `n${n}: lookupName(name: "${name}") { ${BOTH} }`).join(' ')} }`,
    );
    expect(errors).toEqual([]);
    for (let n = 0; n < 98; n++) {
      const { records, pointedAtBy } = data[`n${n}`];
      expect([labels(records), labels(pointedAtBy)]).toEqual([
        [`record:host h${n}.example.com/default`],
        [`record:cname c${n}.example.com/default`],
      ]);
    }
    expect([data.n98.pointedAtBy.length, data.n99.pointedAtBy.length]).toEqual([3, 1]);
    if (isPlain) expect(calls).toHaveLength(1);
  });

  it('gives every record, however many point at one name', async () => {
    const canonical = 'busy.example.com';
    for (let n = 0; n < 1100; n++) {
      grid.simulator.seed('record:cname', { name: `b${n}.example.com`, canonical });
    }
    const { lookupName } = await grid.data(
      `{ lookupName(name: "${canonical}") { pointedAtBy { id } } }`,
    );
    expect(lookupName.pointedAtBy).toHaveLength(1100);
  });

  it.each(['', ' ', 'a'.repeat(254)])('refuses the name %j', async (name) => {
    const result = await grid.run(`{ lookupName(name: "${name}") { ${BOTH} } }`);
    expect(result).toMatchObject({ codes: ['BAD_USER_INPUT'], calls: [] });
  });
});
