import { expect, it } from 'vitest';
import { onEachGrid, onTheWire } from './each-grid.js';

const GARDEN = 'garden.example.org';
const to = (canonical: string) => ({ canonical });

// What the rule does, its type, what it matches, its data, and what the grid calls it.
const RULES = [
  [
    'another address for a name [ex. 92]',
    'A',
    'bank.test',
    { ipv4addr: '10.44.0.1' },
    'SubstituteARecord',
  ],
  [
    'another name for an address [ex. 93]',
    'Ptr',
    '9.2.0.192.in-addr.arpa',
    { ipv4addr: '192.0.2.9', ptrdname: GARDEN },
    'SubstitutePTRRecord',
  ],
  [
    'another address for an address [ex. 94]',
    'AIpAddress',
    '192.0.2.1',
    { ipv4addr: '10.44.0.1' },
    'SubstituteIPv4AddressRecord',
  ],
  ['no such domain, by name [ex. 95]', 'Cname', 'worm.test', to(''), 'BlockNxdomainDomain'],
  ['no data, by name [ex. 96]', 'Cname', 'ads.test', to('*'), 'BlockNoDataDomain'],
  ['pass through, by name [ex. 97]', 'Cname', 'safe.test', to('safe.test'), 'PassthruDomain'],
  ['substitute, by name [ex. 98]', 'Cname', 'typo.test', to(GARDEN), 'SubstituteCName'],
  [
    'no such domain, by client [ex. 99]',
    'CnameClientIpAddress',
    '10.44.1.1',
    to(''),
    'BlockNxdomainClientIpaddr',
  ],
  [
    'no data, by client [ex. 100]',
    'CnameClientIpAddress',
    '10.44.1.2',
    to('*'),
    'BlockNoDataClientIpaddr',
  ],
  [
    'pass through, by client [ex. 101]',
    'CnameClientIpAddress',
    '10.44.1.3',
    to('rpz-passthru'),
    'PassthruClientIpaddr',
  ],
  [
    'substitute, by client [ex. 102]',
    'CnameClientIpAddressDn',
    '10.44.1.4',
    to(GARDEN),
    'SubstituteClientIPAddressCname',
  ],
  [
    'no such domain, by address [ex. 103]',
    'CnameIpAddress',
    '192.0.2.2',
    to(''),
    'BlockNxdomainIpaddr',
  ],
  ['no data, by address [ex. 104]', 'CnameIpAddress', '192.0.2.3', to('*'), 'BlockNoDataIpaddr'],
  [
    'pass through, by address [ex. 105]',
    'CnameIpAddress',
    '192.0.2.4',
    to('192.0.2.4'),
    'PassthruIpaddr',
  ],
  [
    'substitute, by address [ex. 106]',
    'CnameIpAddressDn',
    '192.0.2.5',
    to(GARDEN),
    'SubstituteIPAddressCname',
  ],
  [
    'no such domain, by network',
    'CnameIpAddress',
    '198.51.100.0/24',
    to(''),
    'BlockNxdomainIpaddr',
  ],
  ['no such domain, by wildcard', 'Cname', '*.worm.test', to(''), 'BlockNxdomainDomain'],
] as const;

onEachGrid(({ data, write, read, seed, list }) => {
  it('creates and lists a policy zone [ex. 90-91]', async () => {
    const { id } = await write(`createResponsePolicyZone(input: {
      fqdn: "feed.test", rpzPolicy: SUBSTITUTE, rpzSeverity: MAJOR, substituteName: "${GARDEN}"
    }) { id }`);
    expect(await read(id, 'rpz_policy,rpz_severity,substitute_name')).toMatchObject({
      rpz_policy: 'SUBSTITUTE',
      rpz_severity: 'MAJOR',
      substitute_name: GARDEN,
    });
    expect(await list('responsePolicyZones', 'fqdn rpzPolicy')).toContainEqual({
      fqdn: 'feed.test',
      rpzPolicy: 'SUBSTITUTE',
    });
  });

  let zones = 0;
  it.each(RULES)(
    "adds a rule, and lists it among its zone's [ex. 107]: %s",
    async (_what, kind, trigger, fields, rpzRule) => {
      const rpZone = `policy${++zones}.test`;
      seed('zone_rp', { fqdn: rpZone });
      const type = `Rpz${kind}Record`;
      const input = { name: `${trigger}.${rpZone}`, rpZone, ...fields };
      const { rule } = await data(
        `mutation ($input: Create${type}Input!) { rule: create${type}(input: $input) { id } }`,
        { input },
      );
      const wire = onTheWire(input);
      expect(await read(rule.id, Object.keys(wire).join())).toMatchObject(wire);

      const { responsePolicyZone } = await data(
        `{ responsePolicyZone(fqdn: "${rpZone}") { records { nodes { name rpzRule type } } } }`,
      );
      expect(await read(`allrpzrecords?zone=${rpZone}`, 'rpz_rule')).toMatchObject([
        { rpz_rule: rpzRule },
      ]);
      const listed = responsePolicyZone.records.nodes.map((row) => [
        row.name,
        row.rpzRule.replaceAll('_', ''),
      ]);
      expect(listed).toEqual([[trigger, rpzRule.toUpperCase()]]);
    },
  );
});
