import { setTimeout as delay } from 'node:timers/promises';
import { expect, it, onTestFinished, vi } from 'vitest';
import { ALICE, eventually, READ, reply, setUpLoggedIn, times } from './scripted-grid.js';

const TIMEOUT_MS = 60_000;
const HEAVY = { ...READ, path: 'ipv4address' };

/** Time passes only when the test says so. `eventually` would move it, so this waits without. */
async function setUpStill(script) {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const scene = await setUpLoggedIn(script);
  onTestFinished(() => scene.grid.abort());
  const until = async (isTrue) => {
    while (!isTrue()) await new Promise(setImmediate);
  };
  const send = (caller, call = READ) =>
    scene.grid
      .connect(ALICE, { caller })
      .send(call)
      .catch((error) => error);
  return { ...scene, until, send };
}

it('fails waiting and later calls at once when the grid hangs, until it answers again', async () => {
  const { grid, seen, state, until, send } = await setUpStill(() => {});
  const sent = times(20, () => send('portal'));
  await until(() => seen.length === 8);
  await vi.advanceTimersByTimeAsync(TIMEOUT_MS / 2);
  await until(() => seen.length === 9);
  expect([seen[8].url, grid.isAvailable]).toEqual(['/wapi/v2.12/?_schema=1', true]);

  await vi.advanceTimersByTimeAsync(TIMEOUT_MS / 2);
  const errors = [...(await Promise.all(sent)), await send('other')];
  expect(errors.filter(({ message }) => message.includes('was not sent'))).toHaveLength(13);
  expect([seen.length, grid.isAvailable]).toEqual([9, false]);

  state.script = reply(200, ['back']);
  await vi.advanceTimersByTimeAsync(TIMEOUT_MS / 2 + 1000);
  await until(() => grid.isAvailable);
  expect(await send('portal')).toEqual(['back']);
});

it("holds one caller's timeouts against that caller alone", async () => {
  const { grid, seen, until, send } = await setUpStill(
    (response, { url }) => url.includes('ipv4address') || response.end('[]'),
  );
  const heavy = () => seen.filter(({ url }) => url.includes('ipv4address')).length;
  const sent = times(8, () => send('bulk', HEAVY));
  await until(() => heavy() === 8);
  await vi.advanceTimersByTimeAsync(TIMEOUT_MS / 2);
  await until(() => seen.length === 9);
  // Lets the answer to the check arrive.
  await delay(100);
  await vi.advanceTimersByTimeAsync(TIMEOUT_MS / 2);
  for (const error of await Promise.all(sent)) expect(error.message).toContain('WAPI_TIMEOUT_MS');
  expect(grid.isAvailable).toBe(true);

  await send('portal');
  times(8, () => send('bulk', HEAVY));
  await until(() => heavy() === 12);
  expect(await send('portal')).toEqual([]);
  expect(grid.stats).toMatchObject({ active: 4, queued: 4 });
});

it("takes a proxy's 504 for a timeout", async () => {
  const { alice, grid, state } = await setUpLoggedIn((response, { url }) =>
    response.writeHead(url.includes('ipv4address') ? 504 : 200).end('[]'),
  );
  await Promise.allSettled(times(8, () => alice.send(HEAVY)));
  expect(grid.isAvailable).toBe(true);

  state.script = reply(504, '');
  await Promise.allSettled(times(8, () => alice.send(READ)));
  await eventually(() => grid.isAvailable).toBe(false);
});
