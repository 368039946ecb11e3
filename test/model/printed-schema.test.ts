import { buildSchema as fromSdl, isObjectType, printSchema } from 'graphql';
import { expect, it } from 'vitest';
import { buildSchema } from '../../src/graphql/build-schema.js';
import { printGatewaySchema } from '../../src/graphql/print-schema.js';
import { buildModel } from '../../src/model/build-model.js';
import { loadDefaultCatalog } from '../../src/simulator/index.js';

const catalog = loadDefaultCatalog();
const objects = 'record:host,zone_auth,network,ipv6network,lease';
const schema = buildSchema(buildModel(catalog, { objects }));
const sdl = printGatewaySchema(schema);
const printed = fromSdl(sdl);

function isMarked(path: string) {
  const [type, name] = path.split('.');
  const { directives } = printed.getType(type).getFields()[name].astNode;
  return directives.some((directive) => directive.name.value === 'semanticNonNull');
}

it.each([
  ['Query.hosts', true],
  ['Zone.hosts', true],
  ['HostConnection.totalCount', true],
  ['Mutation.createHost', true],
  ['Host.name', true],
  ['Host.ipv4addrs', true],
  ['IpNetwork.network', true],
  ['Query.host', false],
  ['Host.comment', false],
  ['Host.parentZone', false],
  ['HostIpv6Address.ipv6addr', false],
  ['CreateHostPayload.host', false],
])('marks %s as null only on error: %s', (path, marked) => {
  expect(isMarked(path)).toBe(marked);
});

it('differs from the served schema by the marks alone', () => {
  const unmarked = sdl.slice(sdl.indexOf('\n\n') + 2).replaceAll(' @semanticNonNull', '');
  expect(unmarked === printSchema(schema)).toBe(true);
  expect(isObjectType(printed.getType('Host'))).toBe(true);
});

it("gives the scale of a number, also beside the grid's own text", () => {
  const documented = structuredClone(catalog);
  const { fields } = documented.objects.network;
  fields.find(({ name }) => name === 'utilization').doc = 'The utilization.';
  const network = buildModel(documented, { objects: 'network' }).objects.get('network');
  expect(network.fieldsByName.get('utilization').description).toMatch(
    /^The utilization\. In thousandths: 953 is 95\.3%/,
  );
});
