import { expect, it } from 'vitest';
import { gatewayForTest } from '../support/gateway.js';

const QUERY = 'subscription { live(everySeconds: 3600) { zones { nodes { fqdn } } } }';
const KEYS = { all: 'a'.repeat(32), web: 'w'.repeat(32) };

async function firstResult(gateway, key: string) {
  const response = await gateway.fetch('http://localhost/graphql', {
    method: 'POST',
    headers: {
      authorization: `Bearer ${key}`,
      accept: 'text/event-stream',
      'content-type': 'application/json',
    },
    body: JSON.stringify({ query: QUERY }),
  });
  let text = '';
  for await (const chunk of response.body) {
    text += Buffer.from(chunk).toString();
    const [, json] = /^data: (.+)\n/m.exec(text) ?? [];
    if (json) return JSON.parse(json);
  }
  throw new Error(`The stream ended without a result: ${text}`);
}

it('reads the first results of those who subscribe at once under their own grid logins', async () => {
  const permissions = [{ access: 'deny' }, { zone: 'web.test', access: 'write' }];
  const { gateway, simulator } = await gatewayForTest({
    simulator: {
      empty: true,
      users: [
        { name: 'admin', password: 'infoblox' },
        { name: 'svc-web', password: 'web-secret', permissions },
      ],
    },
    gateway: {
      objects: 'zone_auth',
      wapi: { accounts: [{ name: 'web', username: 'svc-web', password: 'web-secret' }] },
      auth: {
        mode: 'token',
        tokens: [
          { name: 'all', key: KEYS.all, scopes: ['read:*'] },
          { name: 'web', key: KEYS.web, scopes: ['read:*', 'as:web'] },
        ],
      },
    },
  });
  for (const fqdn of ['web.test', 'bank.test']) simulator.seed('zone_auth', { fqdn });

  const results = await Promise.all([KEYS.all, KEYS.web].map((key) => firstResult(gateway, key)));
  expect(results.map(({ data }) => data.live.zones.nodes.map(({ fqdn }) => fqdn).sort())).toEqual([
    ['bank.test', 'web.test'],
    ['web.test'],
  ]);
  const reads = simulator.calls.filter(({ path, query }) => {
    return path === 'zone_auth' && !query.some(([name]) => name === '_schema');
  });
  expect(reads.map(({ user }) => user).sort()).toEqual(['admin', 'svc-web']);
});
