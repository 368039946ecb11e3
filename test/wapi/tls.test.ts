import { expect, it } from 'vitest';
import { makeCertificate } from './certificates.js';
import { ALICE, openTestGrid, READ, reply, startScriptedGrid, WRITE } from './scripted-grid.js';

const own = await makeCertificate('gm.example.com', { ip: '127.0.0.1' });
const other = await makeCertificate('gm.example.com', { ip: '192.0.2.1' });

async function connect(options: object, served = own) {
  const server = await startScriptedGrid(reply(200, [], { connection: 'close' }), served.tls);
  const grid = await openTestGrid(server.url, options);
  return { ...server, grid, alice: grid.connect(ALICE) };
}

it.each([
  ['a CA', { ca: own.tls.cert }],
  ['a fingerprint', { fingerprint: own.fingerprint }],
  ['bare hex', { fingerprint: own.fingerprint.replaceAll(':', '').toLowerCase() }],
  ["OpenSSL's output", { fingerprint: `sha256 Fingerprint=${own.fingerprint}\n` }],
  ['WAPI_INSECURE', { insecure: true }],
])('connects again and again with %s', async (_, options) => {
  const { alice } = await connect(options);
  for (let round = 0; round < 3; round++) expect(await alice.send(READ)).toEqual([]);
});

it.each([
  ['nothing trusts it', {}, own],
  ['another CA is named', { ca: other.tls.cert }, own],
  ['it is for another host', { ca: other.tls.cert }, other],
  ['another is pinned', { fingerprint: other.fingerprint }, own],
  [
    'another is pinned beside WAPI_INSECURE',
    { fingerprint: other.fingerprint, insecure: true },
    own,
  ],
])('sends nothing, and shows the fingerprint, when %s', async (_, options, served) => {
  const { alice, seen } = await connect(options, served);
  const { code, message } = await alice.send(WRITE).catch((error) => error);
  expect(code).toBe('GRID_UNAVAILABLE');
  const settings = ['WAPI_CA_FILE', 'WAPI_CERT_FINGERPRINT', 'WAPI_INSECURE'];
  for (const part of [served.fingerprint, ...settings]) expect(message).toContain(part);
  expect(seen).toEqual([]);
});

it('checks the pin even where the server would resume the TLS session', async () => {
  const { alice, server, seen } = await connect({ fingerprint: own.fingerprint });
  await alice.send(READ);
  server.setSecureContext({ ...other.tls, ticketKeys: server.getTicketKeys() });
  await expect(alice.send(READ)).rejects.toThrow(other.fingerprint);
  expect(seen).toHaveLength(1);
});

it('probes without a request', async () => {
  const { grid, seen } = await connect({ fingerprint: own.fingerprint });
  expect(await grid.probe()).toBe(true);
  expect(seen).toEqual([]);
});

it('fails the probe of an untrusted grid', async () => {
  expect(await (await connect({})).grid.probe()).toBe(false);
});

it('refuses a SHA-1 fingerprint', async () => {
  await expect(connect({ fingerprint: 'ab'.repeat(20) })).rejects.toThrow(/must be a SHA-256/);
});

it('refuses a CA file without a certificate', async () => {
  await expect(connect({ ca: own.tls.key })).rejects.toThrow(/WAPI_CA_FILE holds no certificate/);
});

it('trusts the intermediate CA that is named, and not its sibling', async () => {
  const root = await makeCertificate('Root');
  const named = await makeCertificate('Servers', { issuer: root.tls });
  const sibling = await makeCertificate('Laptops', { issuer: root.tls });
  const readFrom = async (issuer, chain = '') => {
    const { tls } = await makeCertificate('gm', { ip: '127.0.0.1', issuer: issuer.tls });
    const served = { tls: { ...tls, cert: `${tls.cert}\n${chain}` } };
    return (await connect({ ca: named.tls.cert }, served)).alice.send(READ);
  };
  expect(await readFrom(named)).toEqual([]);
  expect(await readFrom(named, `${named.tls.cert}\n${root.tls.cert}`)).toEqual([]);
  await expect(readFrom(sibling, `${sibling.tls.cert}\n${root.tls.cert}`)).rejects.toThrow(
    /not trusted/,
  );
});

it('does not advise naming the issuer when the host name is what is wrong', async () => {
  const { alice } = await connect({ ca: other.tls.cert }, other);
  await expect(alice.send(READ)).rejects.toThrow(
    /use a name in WAPI_URL that the certificate lists/,
  );
});
