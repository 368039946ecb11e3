import { expect, it } from 'vitest';
import { graphql, serveGateway, startTestSimulator } from '../files/served-gateway.js';
import { holdingProxy } from '../server/serve.js';

// A name can hold several A records, so the grid itself would accept this twice.
const UPSERT = `mutation {
  upsertARecord(
    where: { name: { eq: "app.example.test" }, view: { eq: "default" } }
    input: { nextAvailableIp: { network: "10.0.1.0/24" } }
  ) { created }
}`;

it('allocates once when an upsert is repeated while its first try still runs', async () => {
  const { simulator, rest } = await startTestSimulator({ empty: true });
  simulator.seed('zone_auth', { fqdn: 'example.test' });
  simulator.seed('network', { network: '10.0.1.0/24' });
  const proxy = await holdingProxy(simulator);
  const { url } = await serveGateway(proxy.url, { wapi: { timeoutMs: 1500 } });
  proxy.hold = (request) => request.method === 'POST' && request.url.includes('/record:a');

  const first = await graphql(url, UPSERT);
  expect(first.errors).toMatchObject([{ extensions: { code: 'OUTCOME_UNKNOWN' } }]);
  const second = graphql(url, UPSERT);
  // Reads go on meanwhile, and these give the repeat time to do harm if it is let in.
  for (let read = 0; read < 10; read++) await graphql(url, '{ views { nodes { name } } }');
  expect(proxy.held).toHaveLength(1);
  proxy.release();

  expect(await second).toEqual({ data: { upsertARecord: { created: false } } });
  expect(await rest('record:a')).toHaveLength(1);
});
