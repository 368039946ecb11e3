import { readFileSync } from 'node:fs';
import { printSchema, printType } from 'graphql';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { buildSchema } from '../../src/graphql/build-schema.js';
import { buildModel } from '../../src/model/build-model.js';
import { loadDefaultCatalog } from '../../src/simulator/index.js';
import { startTestGateway, type TestGateway } from '../support/gateway.js';
import { smallGrid } from '../support/seeds.js';

const manual = readFileSync(new URL('../../docs/security.md', import.meta.url), 'utf8');
const SECRETS = /^WAPI_HIDDEN_FIELDS=(.+)$/m.exec(manual)[1];
const KEY = 'c2VjcmV0LWtleQ==';
const KEYED_ZONE = {
  fqdn: 'keyed.example',
  use_allow_transfer: true,
  allow_transfer: [
    { _struct: 'tsigac', tsig_key: KEY, tsig_key_name: 'xfer', tsig_key_alg: 'HMAC-SHA256' },
  ],
};

const catalog = loadDefaultCatalog();
const modelWith = (
  hiddenFields: string,
  objects = 'record:*,zone_auth,network,lease,allrecords',
) => {
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  return { ...buildModel(catalog, { hiddenFields, objects, onWarning }), warnings };
};
const has = (model, path: string) => {
  const [type, ...names] = path.split('/');
  const owner = type === 'search' ? model.search : model.objects.get(type);
  const step = (at, name) => at?.fields.find(({ wapiName }) => wapiName === name)?.value;
  return names.reduce(step, owner) !== undefined;
};

it.each([
  ['comment', ['network/comment', 'record:a/comment', 'search/search_string'], ['network/network']],
  ['record:*.comment', ['record:a/comment', 'allrecords/comment'], ['network/comment']],
  ['comment,!network.comment', ['zone_auth/comment'], ['network/comment']],
  [
    'tsigac.tsig_key',
    ['zone_auth/allow_query/tsig_key'],
    ['zone_auth/external_primaries/tsig_key'],
  ],
  ['zone_auth.allow_transfer.tsig_key', ['zone_auth/allow_transfer/tsig_key'], []],
  ['options.value', ['network/options/value'], ['network/options/name']],
  ['dhcpoption.*', ['network/options'], ['network/use_options']],
  [
    'record:host.ipv4addrs.mac',
    ['record:host_ipv4addr/mac', 'record:host/mac', 'search/mac_address'],
    [],
  ],
  ['record:host.aliases', ['record:host/alias', 'record:host/dns_aliases', 'search/fqdn'], []],
  ['record:cname.canonical', ['record:cname/dns_canonical'], ['record:cname/dns_name']],
])('%s hides %j and leaves %j', (setting, hidden, kept) => {
  const [whole, model] = [modelWith(''), modelWith(setting)];
  expect([...hidden, ...kept].filter((path) => has(whole, path))).toEqual([...hidden, ...kept]);
  expect([...hidden, ...kept].filter((path) => has(model, path))).toEqual(kept);
  expect(model.warnings).toEqual([]);
});

it('drops the relations and the computed fields that need a hidden field', () => {
  const { objects } = modelWith('record:a.zone,soa_default_ttl,network.options');
  expect([...objects.get('record:a').relations.keys()]).not.toContain('parentZone');
  expect([...objects.get('record:mx').computedFields.keys()]).toEqual(['extattr']);
  expect([...objects.get('network').computedFields.keys()]).toEqual(['extattr']);
});

it('says which types can hold a hidden value', () => {
  const { objects } = modelWith('tsig_key,record:host_ipv4addr.mac');
  const holding = ['zone_auth', 'record:host', 'record:mx'].map((type) => objects.get(type));
  expect(holding.map(({ hasHiddenFields }) => hasHiddenFields)).toEqual([true, true, false]);
});

it.each([
  ['tsigKey', 'Did you mean "tsig_key"?'],
  ['zone.comment', 'Did you mean "zone_auth.comment"?'],
  ['Host.comment', 'Did you mean "record:host.comment"?'],
  ['network.coment', 'Did you mean "network.comment"?'],
  ['zone_auth.allowTransfer.tsigKey', 'Did you mean "zone_auth.allow_transfer.tsig_key"?'],
  ['record:host', 'is not a field pattern'],
  ['tsig_key password', 'is not a field pattern'],
])('refuses %s', (setting, message) => {
  expect(() => modelWith(setting)).toThrow(message);
});

it('warns of an entry that resembles nothing, but not of one for a hidden type', () => {
  expect(modelWith('teapot,view.comment').warnings).toEqual([
    'WAPI_HIDDEN_FIELDS: "teapot" matches no field.',
  ]);
});

describe("the manual's value for secrets", () => {
  let grid: TestGateway;
  beforeAll(async () => {
    const gateway = { hiddenFields: SECRETS, objects: 'zone_auth' };
    grid = await startTestGateway({ simulator: { empty: true }, gateway });
    grid.simulator.seed('zone_auth', KEYED_ZONE);
  });
  afterAll(() => grid.close());

  it('leaves no secret in the schema', () => {
    const secret = /WAPI: `(\w*(tsig_key|password|secret|community|community_string|join_token))`/g;
    const found = (hiddenFields) =>
      printSchema(buildSchema(buildModel(catalog, { hiddenFields }))).match(secret);
    expect(found('')).not.toBeNull();
    expect(found(SECRETS)).toBeNull();
  });

  it('is no slip, whichever types are exposed', () => {
    for (const objects of ['view', 'member', 'grid', 'network', 'record:*', 'admin*', 'dtc:*']) {
      expect(modelWith(SECRETS, objects).hidesFields).toBe(true);
    }
  });

  it('keeps the rest of an entry', async () => {
    const { zone } = await grid.data(
      '{ zone(fqdn: "keyed.example") { allowTransfer { tsigKeyName } } }',
    );
    expect(zone.allowTransfer).toEqual([{ tsigKeyName: 'xfer' }]);
  });

  it.each([
    '{ zones { nodes { allowTransfer { tsigKey } } } }',
    '{ search(where: { fqdn: { eq: "keyed.example" } }) { nodes { ... on Zone { allowTransfer { tsigKey } } } } }',
    'mutation { createZone(input: { fqdn: "a.example", allowTransfer: [{ tsigKey: "eA==" }] }) { id } }',
  ])('refuses %s', async (query) => {
    expect(await grid.run(query)).toMatchObject({ codes: ['BAD_USER_INPUT'], calls: [] });
  });

  it('is not given away by the changes of a write', async () => {
    const { updateZone } = await grid.data(`mutation @dryRun {
      updateZone(where: { fqdn: { eq: "keyed.example" } }, input: { allowTransfer: [] }) {
        changes { field before }
      }
    }`);
    expect(JSON.stringify(updateZone)).toContain('xfer');
    expect(JSON.stringify(updateZone)).not.toMatch(/tsig_?key"/i);
  });
});

it('holds inside JSON values, where the grid describes no structs', async () => {
  const { data, run, seed } = await smallGrid({
    simulator: { behaviour: { onlySchemaVersion1: true } },
    gateway: { hiddenFields: 'tsigac.tsig_key', objects: 'zone_auth' },
  });
  seed('zone_auth', KEYED_ZONE);
  const { zone } = await data('{ zone(fqdn: "keyed.example") { allowTransfer } }');
  expect(zone.allowTransfer).toMatchObject([{ tsig_key_name: 'xfer' }]);
  expect(JSON.stringify(zone)).not.toContain(KEY);
  const write = await run(
    'mutation ($list: [JSON!]) { createZone(input: { fqdn: "a.example", allowTransfer: $list }) { id } }',
    { list: KEYED_ZONE.allow_transfer },
  );
  expect(write).toMatchObject({ codes: ['BAD_USER_INPUT'], calls: [] });
});

it('offers no filter, order, count or attribute for what is hidden', () => {
  const hiddenFields = 'network.comment,network.extattrs';
  const namesIn = (setting: string) => {
    const schema = buildSchema(modelWith(setting, 'network'));
    const types =
      'Network NetworkWhere NetworkOrderBy NetworkOrderField NetworkConnection CreateNetworkInput UpdateNetworkInput';
    const sdl = types.split(' ').map((name) => printType(schema.getType(name)));
    return sdl
      .join()
      .replace(/"""[^]*?"""/g, '')
      .match(/\bcomment\b|extattr/gi);
  };
  expect(namesIn('')).not.toBeNull();
  expect(namesIn(hiddenFields)).toBeNull();
});
