import { expect, test } from 'vitest';
import { codesOf, CREATE_VIEW, metric, serve, serveHeld, VIEWS } from './serve.js';

const NARROW = { wapi: { concurrency: 1, queueSize: 1 } };
const viewNamed = (name) => `{ view(name: "${name}") { id } }`;

test('a full queue gives a 503 with Retry-After', async () => {
  const { post, proxy, origin } = await serveHeld(NARROW);
  proxy.hold = () => true;
  const waiting = [post(viewNamed('a')), post(viewNamed('b'))];
  await expect.poll(() => metric(origin, 'wapi_calls_queued')).toBe(1);
  const refused = await post(viewNamed('c'));
  proxy.release();
  expect([refused.status, refused.errors.length]).toEqual([503, 1]);
  expect(Number(refused.headers['retry-after'])).toBeGreaterThan(0);
  expect((await Promise.all(waiting)).map(({ status }) => status)).toEqual([200, 200]);
});

test('a request that has written is never invited again', async () => {
  // The new view's relations are read in parallel, one call each, which overfills the queue.
  const { post, simulator } = await serve({ wapi: { ...NARROW.wapi, batchSize: 1 } });
  const zones = ['a', 'b', 'c', 'd', 'e'].map(
    (name) => `${name}: zones(where: { fqdn: { eq: "${name}.test" } }) { nodes { id } }`,
  );
  const answer = await post(
    `mutation { createView(input: { name: "lab" }) { id view { ${zones.join(' ')} } } }`,
  );
  expect(answer.errors[0].message).toContain('WAPI_QUEUE_SIZE');
  expect([answer.status, answer.headers['retry-after']]).toEqual([200, undefined]);
  expect(answer.data.createView.id).toBe((await post(viewNamed('lab'))).data.view.id);
  expect(simulator.calls.filter(({ method }) => method === 'POST')).toHaveLength(1);
});

test('a caller who hangs up cancels the read that waits in the queue', async () => {
  const { post, proxy, origin, simulator, logs } = await serveHeld(NARROW);
  proxy.hold = () => true;
  const first = post(VIEWS);
  await expect.poll(() => proxy.held.length).toBe(1);
  const hangUp = new AbortController();
  const second = post('query Left { networkViews { nodes { name } } }', { signal: hangUp.signal });
  await expect.poll(() => metric(origin, 'wapi_calls_queued')).toBe(1);
  hangUp.abort();
  await expect(second).rejects.toThrow();
  // By the time a later request has been answered, the server has seen the socket close.
  await metric(origin, 'wapi_calls_queued');
  proxy.release();
  await first;
  await expect.poll(() => logs.some(({ operationName }) => operationName === 'Left')).toBe(true);
  expect(simulator.calls.map(({ path }) => path)).toEqual(['view']);
});

test('a caller who hangs up does not cancel a write, and closing waits for it', async () => {
  const { post, proxy, gateway, logs } = await serveHeld();
  proxy.hold = () => true;
  const hangUp = new AbortController();
  const writing = post(CREATE_VIEW, { signal: hangUp.signal });
  await expect.poll(() => proxy.held.length).toBe(1);
  hangUp.abort();
  await expect(writing).rejects.toThrow();
  const closing = gateway.close();
  const late = await post(VIEWS);
  expect([late.status, codesOf(late)]).toEqual([503, ['GRID_UNAVAILABLE']]);
  proxy.release();
  await closing;
  expect(logs.filter(({ audit }) => audit)).toMatchObject([{ outcome: 'DONE' }]);
});
