import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { expect, test } from 'vitest';
import { codesOf, CREATE_VIEW, listenOn, serve, VIEWS } from './serve.js';

const keys = await generateKeyPair('ES256');
const strangers = await generateKeyPair('ES256');
const jwks = { keys: [{ ...(await exportJWK(keys.publicKey)), kid: 'one', alg: 'ES256' }] };

async function serveJwt(options = {}) {
  const provider = { isUp: true };
  const issuer = await listenOn((request, response) => {
    if (!provider.isUp) return response.writeHead(502).end();
    const isDiscovery = request.url === '/.well-known/openid-configuration';
    return response.end(JSON.stringify(isDiscovery ? { jwks_uri: `${issuer}/keys` } : jwks));
  });
  const { post, logs } = await serve({
    auth: { mode: 'jwt', issuer, audience: 'ipam', ...options },
  });
  const now = Math.floor(Date.now() / 1000);
  const claims = {
    iss: issuer,
    aud: 'ipam',
    sub: 'portal',
    exp: now + 600,
    scope: 'openid read:*',
  };
  const sign = (changes = {}, key = keys.privateKey, header = { alg: 'ES256', kid: 'one' }) =>
    new SignJWT({ ...claims, ...changes }).setProtectedHeader(header).sign(key);
  const postWith = (token, query = VIEWS) =>
    post(query, { headers: { authorization: `Bearer ${token}` } });
  return { provider, claims, sign, postWith, logs };
}

test("a token signed with the issuer's key is let in under its subject", async () => {
  const { sign, postWith, logs } = await serveJwt();
  expect((await postWith(await sign())).data.views.nodes).toEqual([{ name: 'default' }]);
  expect(logs.at(-1).caller).toBe('portal');
});

test.each([
  ['another issuer', ({ sign }) => sign({ iss: 'https://other.example.com' })],
  ['another audience', ({ sign }) => sign({ aud: 'mail' })],
  ['a past expiry', ({ sign }) => sign({ exp: 1000 })],
  ['no expiry', ({ sign }) => sign({ exp: undefined })],
  ['no subject', ({ sign }) => sign({ sub: undefined })],
  ["a stranger's signature", ({ sign }) => sign({}, strangers.privateKey)],
  ['an unknown key id', ({ sign }) => sign({}, keys.privateKey, { alg: 'ES256', kid: 'two' })],
  ['a shared secret', ({ sign }) => sign({}, new Uint8Array(32), { alg: 'HS256', kid: 'one' })],
  ['no signature', ({ claims }) => new UnsecuredJWT(claims).encode()],
  ['no form at all', () => 'nonsense'],
])('a token with %s is refused', async (_name, makeToken) => {
  const served = await serveJwt();
  const answer = await served.postWith(await makeToken(served));
  expect([answer.status, codesOf(answer)]).toEqual([401, ['UNAUTHENTICATED']]);
});

test.each([
  [{}, {}, ['FORBIDDEN']],
  [{}, { scope: undefined }, ['FORBIDDEN']],
  [{}, { scope: 'profile write:view' }, []],
  [{}, { scope: undefined, scp: ['write:view'] }, []],
  [{ scopeClaim: 'roles' }, { roles: ['write:view'] }, []],
  [{ scopeClaim: 'roles' }, { scope: 'write:view' }, ['FORBIDDEN']],
])('with options %j and claims %j, a write gives %j', async (options, changes, codes) => {
  const { sign, postWith } = await serveJwt(options);
  expect(codesOf(await postWith(await sign(changes), CREATE_VIEW))).toEqual(codes);
});

test('an issuer that is away gives a 503 until it is back', async () => {
  const { provider, sign, postWith } = await serveJwt();
  provider.isUp = false;
  const refused = await postWith(await sign());
  expect([refused.status, refused.headers['retry-after']]).toEqual([503, '5']);
  provider.isUp = true;
  expect((await postWith(await sign())).status).toBe(200);
});
