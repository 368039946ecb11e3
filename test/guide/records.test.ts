import { beforeAll, expect, it } from 'vitest';
import { idOf } from '../support/seeds.js';
import { MASTER, onEachGrid, sorted } from './each-grid.js';
import { expectLifeCycle } from './life-cycle.js';

const at = (label: string) => `${label}.example.org`;

const RECORDS = [
  [
    'Host [ex. 24-27]',
    { name: at('wiki'), ipv4addrs: [{ ipv4addr: '10.42.0.1' }] },
    { name: at('notes') },
  ],
  ['ARecord [ex. 28-31]', { name: at('git'), ipv4addr: '10.42.0.2' }, { name: at('forge') }],
  ['AaaaRecord [ex. 32-35]', { name: at('ntp'), ipv6addr: '2001:db8::7b' }, { name: at('time') }],
  ['CnameRecord [ex. 36-39]', { name: at('faq'), canonical: at('docs') }, { name: at('help') }],
  [
    'MxRecord [ex. 40-43]',
    { name: at('lists'), mailExchanger: at('relay'), preference: 30 },
    { name: at('news') },
  ],
  [
    'NsRecord [ex. 44-47]',
    { name: at('served'), nameserver: at('ns7'), addresses: [{ address: '10.42.0.53' }] },
    { nameserver: at('ns8') },
  ],
  [
    'PtrRecord [ex. 48-51]',
    { name: '9.0.42.10.in-addr.arpa', ipv4addr: '10.42.0.9', ptrdname: at('old') },
    { ptrdname: at('new') },
  ],
  ['TxtRecord [ex. 52-55]', { name: at('motd'), text: 'Closed today' }, { text: 'Open again' }],
  [
    'SrvRecord [ex. 56-59]',
    { name: at('_ldap._tcp'), target: at('dir'), port: 389, priority: 0, weight: 5 },
    { priority: 7 },
  ],
  ['DnameRecord', { name: at('legacy'), target: 'example.net' }, { target: 'example.com' }],
  [
    'NaptrRecord',
    { name: at('voice'), order: 10, preference: 5, replacement: at('_sip._udp'), flags: 'S' },
    { order: 20 },
  ],
  [
    'CaaRecord',
    { name: at('secure'), caFlag: 0, caTag: 'issue', caValue: 'ca.example.net' },
    { caTag: 'issuewild' },
  ],
  [
    'TlsaRecord',
    {
      name: at('_443._tcp'),
      certificateUsage: 3,
      selector: 1,
      matchedType: 1,
      certificateData: 'AB'.repeat(32),
    },
    { selector: 0 },
  ],
] as const;

onEachGrid((tools) => {
  const { data, seed, list } = tools;
  beforeAll(() => {
    seed('zone_auth', { fqdn: '10.42.0.0/24', zone_format: 'IPV4' });
    seed('zone_auth', { fqdn: at('served'), grid_primary: [{ name: MASTER.name }] });
  });

  it.each(RECORDS)('creates, lists, changes and deletes a %s', (title, input, change) =>
    expectLifeCycle(tools, { type: title.split(' ')[0], input, change }),
  );

  it('leaves out the records that nobody entered [ex. 61]', async () => {
    seed('record:a', { name: at('desk'), ipv4addr: '10.42.0.20' });
    seed('record:a', { name: at('desk'), ipv4addr: '10.42.0.21', creator: 'DYNAMIC' });
    const where = `{ name: { eq: "${at('desk')}" }, creator: { eq: STATIC } }`;
    expect(await list(`aRecords(where: ${where})`, 'ipv4addr creator')).toEqual([
      { ipv4addr: '10.42.0.20', creator: 'STATIC' },
    ]);
  });

  it('reads a record by its ref [ex. 65]', async () => {
    const ref = seed('record:a', { name: at('kiosk'), ipv4addr: '10.42.0.30' });
    expect(await data(`{ aRecord(id: "${ref}") { id ref name ipv4addr view } }`)).toEqual({
      aRecord: { id: idOf(ref), ref, name: at('kiosk'), ipv4addr: '10.42.0.30', view: 'default' },
    });
  });

  it('finds records by a part of their name [ex. 66]', async () => {
    for (const label of ['a.till', 'b.till', 'untill']) {
      seed('record:a', { name: at(label), ipv4addr: '10.42.0.40' });
    }
    const records = await list('aRecords(where: { name: { contains: ".till" } })', 'name');
    expect(sorted(records, 'name')).toEqual([at('a.till'), at('b.till')]);
  });
});
