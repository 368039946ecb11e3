import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { describe, expect, it } from 'vitest';
import { listenOn } from '../server/serve.js';
import { CHANGES, hostData, writeHosts } from './feed-copy.js';
import { commentOf, follow, liveGrid, SELDOM, setComment, TRANSPORTS, until } from './streams.js';

const result = (comment) => ({ data: { live: { network: { comment } } } });
const PUSHED = CHANGES.replace('query', 'subscription');

async function jwtGrid() {
  const { publicKey, privateKey } = await generateKeyPair('ES256');
  const jwks = JSON.stringify({ keys: [await exportJWK(publicKey)] });
  const issuer = await listenOn((_request, response) => response.end(jwks));
  const auth = { mode: 'jwt', issuer, audience: 'ipam', jwksUrl: issuer };
  const login = async (expiry) => {
    const token = await new SignJWT({ iss: issuer, aud: 'ipam', sub: 'ops', scope: 'read:*' })
      .setExpirationTime(expiry)
      .setProtectedHeader({ alg: 'ES256' })
      .sign(privateKey);
    return { headers: { authorization: `Bearer ${token}` } };
  };
  return { ...(await liveGrid({ gateway: { auth } })), login };
}

describe.each(TRANSPORTS)('over %s', (transport) => {
  it('sends the first result at once, and another after a write through the gateway', async () => {
    const grid = await liveGrid();
    const stream = follow(grid.connect(transport), commentOf());
    expect(await stream.result(1)).toEqual(result('first'));
    await grid.data(setComment('second'));
    expect(await stream.result(2)).toEqual(result('second'));
    expect(await grid.gauge('subscriptions')).toBe(1);
    stream.leave();
    await until(() => grid.gauge('subscriptions')).toBe(0);
  });

  it('finds a change that was made elsewhere, under READ_ONLY and BASE_PATH', async () => {
    const grid = await liveGrid({ gateway: { readOnly: true, basePath: '/ipam' } });
    const stream = follow(grid.connect(transport), commentOf('everySeconds: 1'));
    await stream.result(1);
    await grid.rest('PUT', grid.network, { comment: 'second' });
    expect(await stream.result(2)).toEqual(result('second'));
  });

  it('pushes the pages of the feed, and then each change', async () => {
    const grid = await liveGrid();
    const [ref] = await writeHosts(grid, 0, 5);
    const stream = follow(grid.connect(transport), PUSHED, { types: ['Host'], first: 2 });
    await stream.result(3);
    const pages = () => stream.results.map(({ data }) => data.changes);
    expect(pages().map(({ events, hasMore }) => [events.length, hasMore])).toEqual([
      [2, true],
      [2, true],
      [1, false],
    ]);
    await grid.rest('DELETE', ref);
    await stream.result(4);
    expect(pages()[3].events).toMatchObject([{ type: 'Host', deleted: true, node: null }]);

    grid.simulator.seed('record:host', hostData(9));
    const { changes } = await grid.data(CHANGES, { types: ['Host'], after: pages()[3].cursor });
    expect(changes.events).toMatchObject([{ node: { name: 'h9.example.com' } }]);
  });

  it('ends the feed when its cursor has expired', async () => {
    const grid = await liveGrid();
    const stream = follow(grid.connect(transport), PUSHED, { types: ['Network'] });
    await stream.result(1);
    grid.simulator.changeDatabaseId();
    expect(await stream.ended()).toBe('complete');
    expect(stream.codes()).toEqual([undefined, 'CURSOR_EXPIRED']);
  });

  it('holds scopes on every event', async () => {
    const auth = { mode: 'none', scopes: ['write:network'] };
    const grid = await liveGrid({ gateway: { auth } });
    grid.simulator.seed('record:host', hostData(0));
    const stream = follow(
      grid.connect(transport),
      `subscription { live(${SELDOM}) { networks { nodes { comment } } hosts { nodes { name } } } }`,
    );
    await stream.result(1);
    await grid.data(setComment('second'));
    expect((await stream.result(2)).data.live.hosts).toBeNull();
    expect(stream.codes()).toEqual(['FORBIDDEN', 'FORBIDDEN']);
  });

  it('ends when the token expires', async () => {
    const grid = await jwtGrid();
    const stream = follow(grid.connect(transport, await grid.login('2s')), commentOf());
    const lasting = follow(grid.connect(transport, await grid.login('1y')), commentOf());
    expect(await stream.ended()).toBe('complete');
    expect(stream.codes().at(-1)).toBe('UNAUTHENTICATED');
    await lasting.result(1);
    expect([lasting.end, await grid.gauge('subscriptions')]).toEqual([undefined, 1]);
  });

  it('completes at a reload, and can be started again', async () => {
    const grid = await liveGrid();
    const client = grid.connect(transport);
    const stream = follow(client, commentOf());
    await stream.result(1);
    await grid.gateway.reload();
    expect([await stream.ended(), stream.results.length]).toEqual(['complete', 1]);
    expect(await follow(client, commentOf()).result(1)).toEqual(result('first'));
  });

  it('completes when the gateway closes', async () => {
    const grid = await liveGrid();
    const stream = follow(grid.connect(transport), commentOf());
    await stream.result(1);
    await grid.gateway.close();
    expect(await stream.ended()).toBe('complete');
  });
});
