import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { listenOn, serve, VIEWS } from '../server/serve.js';

export const PAIRS = await Promise.all([0, 1, 2].map(() => generateKeyPair('ES256')));

/** A gateway under AUTH=jwt, and an issuer whose state a test may change. */
export async function serveWithIssuer(options = {}) {
  const issuer = { isUp: true, path: '/keys', published: [0], requests: [] };
  const url = await listenOn(async (request, response) => {
    issuer.requests.push(request.url);
    if (!issuer.isUp) return response.writeHead(500).end();
    if (request.url.includes('openid'))
      return response.end(JSON.stringify({ jwks_uri: url + issuer.path }));
    if (request.url !== issuer.path) return response.writeHead(404).end();
    const keys = issuer.published.map(async (index) => ({
      ...(await exportJWK(PAIRS[index].publicKey)),
      kid: `key${index}`,
    }));
    return response.end(JSON.stringify({ keys: await Promise.all(keys) }));
  });
  const served = await serve({ auth: { mode: 'jwt', issuer: url, audience: 'ipam' }, ...options });
  async function postWith({ key = 0, kid = undefined, query = VIEWS, ...claims } = {}) {
    const exp = Date.now() / 1000 + 3600;
    const token = await new SignJWT({
      iss: url,
      aud: 'ipam',
      sub: 'portal',
      scope: 'read:*',
      exp,
      ...claims,
    })
      .setProtectedHeader({ alg: 'ES256', kid })
      .sign(PAIRS[key].privateKey);
    return served.post(query, { headers: { authorization: `Bearer ${token}` } });
  }
  return { ...served, issuer, postWith };
}
