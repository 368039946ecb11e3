import { expect, it } from 'vitest';
import { eventually, ALICE, heldBack, READ, setUpLoggedIn, times, WRITE } from './scripted-grid.js';

/** A grid whose one slot is taken, so that every further call waits. */
async function setUpBusy(options = {}) {
  const { script, open } = heldBack();
  const scene = await setUpLoggedIn(script, { concurrency: 1, ...options });
  const blocker = scene.alice.send(READ);
  await eventually(() => scene.seen.length).toBe(1);
  return {
    ...scene,
    send: (caller: string, call = READ, signal?: AbortSignal) =>
      scene.grid
        .connect(ALICE, { caller, signal })
        .send({ ...call, path: caller })
        .then(
          () => 'sent',
          (error) => error,
        ),
    queued: (count: number) => eventually(() => scene.grid.stats.queued).toBe(count),
    order: () => scene.seen.slice(1).map(({ url }) => url.split('/').at(-1)),
    open: () => (open(), blocker),
  };
}

it('lets the grid see WAPI_CONCURRENCY calls at once, and no more', async () => {
  const { script, open } = heldBack();
  const { alice, grid, seen } = await setUpLoggedIn(script, { concurrency: 3 });
  const sent = times(10, () => alice.send(READ));
  await eventually(() => [seen.length, grid.stats.queued]).toEqual([3, 7]);
  open();
  await Promise.all(sent);
  expect(grid.stats).toMatchObject({ active: 0, queued: 0 });
});

it('lets callers take turns', async () => {
  const { send, queued, open, order } = await setUpBusy();
  const sent = [...times(4, () => send('bulk')), send('portal'), send('portal')];
  await queued(6);
  await Promise.all([open(), ...sent]);
  expect(order()).toEqual(['bulk', 'portal', 'bulk', 'portal', 'bulk', 'bulk']);
});

it('refuses overflow, naming the setting', async () => {
  const { send, queued, open } = await setUpBusy({ queueSize: 2 });
  times(2, () => send('bulk'));
  await queued(2);
  expect(await send('bulk')).toMatchObject({
    code: 'LIMIT_EXCEEDED',
    message: expect.stringContaining('WAPI_QUEUE_SIZE'),
    retryAfterSeconds: 1,
    wapi: undefined,
  });
  await open();
});

it('lets overflow fall on the caller who fills the queue', async () => {
  const { send, queued, open } = await setUpBusy({ queueSize: 3 });
  const bulk = times(3, () => send('bulk'));
  await queued(3);
  const portal = send('portal');
  expect(await bulk[2]).toMatchObject({ code: 'LIMIT_EXCEEDED' });
  await open();
  expect(await portal).toBe('sent');
});

it('drops the reads of a caller who hangs up, and keeps the writes', async () => {
  const { send, queued, open, order } = await setUpBusy();
  const line = new AbortController();
  const sent = [send('reader', READ, line.signal), send('writer', WRITE, line.signal)];
  await queued(2);
  line.abort();
  await Promise.all([open(), ...sent]);
  expect(order()).toEqual(['writer']);
});

it('gives the places of abandoned reads to others', async () => {
  const { send, queued, open } = await setUpBusy({ queueSize: 1 });
  const line = new AbortController();
  const abandoned = send('gone', READ, line.signal);
  await queued(1);
  line.abort();
  const portal = send('portal');
  expect((await abandoned).message).toMatch(/hung up/);
  await open();
  expect(await portal).toBe('sent');
});

it('waits for the calls under way before it closes', async () => {
  const { grid, send, queued, open } = await setUpBusy();
  const write = send('writer', WRITE);
  await queued(1);
  await Promise.all([grid.close(), open()]);
  expect(await write).toBe('sent');
});
