import { setImmediate as tick } from 'node:timers/promises';
import { expect, it, onTestFinished, vi } from 'vitest';
import { createLocks } from '../../src/wapi/locks.js';
import { hold } from './lock-claims.js';
import { heldBack, reply, setUpLoggedIn, WRITE, type Script } from './scripted-grid.js';

/** Ends a locked write in `OUTCOME_UNKNOWN`, and has the next write ask for its lock. */
async function afterUnknownOutcome(script: Script, timeoutMs = 60_000) {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const { alice } = await setUpLoggedIn(script, { timeoutMs });
  const locks = createLocks();
  await expect(locks.withLocks(['network'], () => alice.send(WRITE))).rejects.toMatchObject({
    code: 'OUTCOME_UNKNOWN',
  });
  const next = hold(locks, ['network']);
  next.end();
  const isFreeAfter = async (ms: number) => {
    await vi.advanceTimersByTimeAsync(ms);
    await tick();
    return next.isIn;
  };
  return { next, isFreeAfter };
}

it.each<[string, Script]>([
  ['a reset', (response) => response.socket.resetAndDestroy()],
  ['a 502', reply(502, '')],
  ['a 504', reply(504, '')],
])('keeps the lock after %s until WAPI_TIMEOUT_MS after the write left', async (_, fault) => {
  const { isFreeAfter } = await afterUnknownOutcome((...request) => {
    vi.advanceTimersByTime(10_000);
    fault(...request);
  });
  expect([await isFreeAfter(49_999), await isFreeAfter(1)]).toEqual([false, true]);
});

it.each([
  [60_000, 60_000],
  [1000, 15_000],
])('keeps it after a timeout of %i ms for %i ms more', async (timeoutMs, keptMs) => {
  const timeOut = () => vi.advanceTimersByTime(timeoutMs);
  const { isFreeAfter } = await afterUnknownOutcome(timeOut, timeoutMs);
  expect([await isFreeAfter(keptMs - 1), await isFreeAfter(1)]).toEqual([false, true]);
});

it('frees it as soon as the late answer shows that the write has ended', async () => {
  const { script, open } = heldBack(reply(201, '"network/abc"'));
  const { next, isFreeAfter } = await afterUnknownOutcome((...request) => {
    vi.advanceTimersByTime(60_000);
    script(...request);
  });
  expect(await isFreeAfter(5000)).toBe(false);
  open();
  await next.done;
  expect(next.isIn).toBe(true);
});

it('frees it at once when the grid has answered, though not readably', async () => {
  const { isFreeAfter } = await afterUnknownOutcome(reply(201, '"network/a'));
  expect(await isFreeAfter(0)).toBe(true);
});
