import { expect, it } from 'vitest';
import { graphql, serveGateway, startTestSimulator } from '../files/served-gateway.js';
import { READ, reply, setUp, startScriptedGrid } from './scripted-grid.js';

const PROTO = 'Client.Ibap.Proto';
const DATA = 'Client.Ibap.Data';
const CONFLICT = 'Client.Ibap.Data.Conflict';
const MISSING = 'Client.Ibap.Data.NotFound';

it.each([
  [404, MISSING, 'Reference network/abc not found', 'NOT_FOUND'],
  [404, MISSING, 'View Only superusers not found', 'NOT_FOUND'],
  [400, CONFLICT, "The record 'superuser.example.com' already exists.", 'CONFLICT'],
  [400, CONFLICT, 'The network 10.0.0.0/8 already exists.  Select another network.', 'CONFLICT'],
  [400, DATA, 'The network 10.0.0.0/8 will overlap an existing network', 'CONFLICT'],
  [400, CONFLICT, 'The action is not allowed. A parent was not found.', 'BAD_USER_INPUT'],
  [400, CONFLICT, "RR name 'a b' does not comply with policy 'Strict'", 'BAD_USER_INPUT'],
  [
    400,
    CONFLICT,
    "RR name 'already exists' does not comply with policy 'Strict'",
    'BAD_USER_INPUT',
  ],
  [400, CONFLICT, "The record 'RR name x does not comply with policy' already exists.", 'CONFLICT'],
  [400, CONFLICT, 'view does not support scheduling.', 'BAD_USER_INPUT'],
  [400, CONFLICT, 'Cannot create it. Only superusers can manage it', 'FORBIDDEN'],
  [400, DATA, 'Cannot find 1 available IP address(es) in this network.', 'EXHAUSTED'],
  [400, DATA, 'Can not find requested number of networks', 'EXHAUSTED'],
  [400, DATA, "Search fields must contain 'parent'", 'BAD_USER_INPUT'],
  [400, PROTO, 'Result set too large (> 1000)', 'LIMIT_EXCEEDED'],
  [400, PROTO, "Unknown argument/field: 'colour'", 'BAD_USER_INPUT'],
  [400, PROTO, 'Invalid value for ttl: already exists: Must be integer type', 'BAD_USER_INPUT'],
  [400, PROTO, '.com.example.cluster has no member .thing', 'GRID_ERROR'],
  [500, 'Server.Ibap', 'Internal error', 'GRID_ERROR'],
])('maps %i %s "%s" to %s, with the exact text', async (status, code, text, expected) => {
  const { alice, seen } = await setUp(reply(status, { Error: `AdmCon: ${text}`, code, text }));
  await expect(alice.send(READ)).rejects.toMatchObject({
    code: expected,
    message: expect.stringContaining(text),
    wapi: { status, code, text },
  });
  expect(seen).toHaveLength(1);
});

it.each([
  [403, '<html><title>403 Forbidden</title><p>No access</p></html>', 'FORBIDDEN', '403 Forbidden'],
  [404, '<h1>Not Found</h1>', 'GRID_ERROR', 'Not Found'],
  [400, 'Version 2.12.3 not supported', 'GRID_ERROR', 'Version 2.12.3 not supported'],
  [414, 'URI Too Long', 'LIMIT_EXCEEDED', 'URI Too Long'],
  [500, '', 'GRID_ERROR', ''],
  [503, 'Service Unavailable', 'GRID_UNAVAILABLE', 'Service Unavailable'],
])('maps a %i page to its code', async (status, body, code, text) => {
  const { alice } = await setUp(reply(status, body));
  await expect(alice.send(READ)).rejects.toMatchObject({ code, wapi: { status, text } });
});

it('follows no redirect', async () => {
  const elsewhere = await startScriptedGrid();
  const { alice } = await setUp(reply(307, '', { location: elsewhere.url }));
  await expect(alice.send(READ)).rejects.toThrow(/not followed: set WAPI_URL to the Grid Master/);
  expect(elsewhere.seen).toEqual([]);
});

it('reads an empty answer as null', async () => {
  expect(await (await setUp(reply(200, ''))).alice.send(READ)).toBeNull();
});

it('gives BAD_USER_INPUT for a name that the host name policy refuses', async () => {
  const { simulator } = await startTestSimulator({ empty: true });
  simulator.seed('zone_auth', { fqdn: 'example.test' });
  const { url } = await serveGateway(simulator.url);
  const { errors } = await graphql(
    url,
    'mutation { createARecord(input: { name: "a!b.example.test", ipv4addr: "10.0.0.1" }) { id } }',
  );
  expect(errors).toMatchObject([
    { extensions: { code: 'BAD_USER_INPUT', wapi: { code: CONFLICT } } },
  ]);
});
