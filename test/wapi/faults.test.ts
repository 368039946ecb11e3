import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { READ, reply, setUp, setUpLoggedIn, times, WRITE, type Script } from './scripted-grid.js';

const stall: Script = () => undefined;
const trickle: Script = (response) => {
  const timer = setInterval(() => response.write(' '), 20);
  response.on('close', () => clearInterval(timer));
};
const FAULTS: [string, Script][] = [
  ['a reset', (response) => response.socket?.resetAndDestroy()],
  ['a closed socket', (response) => response.destroy()],
  [
    'a cut body',
    (response) =>
      response.writeHead(200, { 'content-length': 9 }).write('[', () => response.destroy()),
  ],
  ['half a JSON text', reply(200, '[{"_ref":')],
  ['a 503', reply(503, '<html>Service Unavailable</html>')],
  ['a 504 in JSON', reply(504, { Error: 'upstream timed out' })],
  ['an HTML 200', reply(200, '<html>Maintenance</html>')],
];
const TIMEOUTS: [string, Script][] = [
  ['silence', stall],
  ['a trickle', trickle],
];

describe('a read', () => {
  it.each(FAULTS)('is retried after %s', async (_, fault) => {
    const { alice } = await setUp((...request) =>
      (request[2] <= 2 ? fault : reply(200, ['fine']))(...request),
    );
    expect(await alice.send(READ)).toEqual(['fine']);
  });

  it('is given up after three tries', async () => {
    const { alice, seen } = await setUp(reply(503, ''));
    await expect(alice.send(READ)).rejects.toMatchObject({ code: 'GRID_UNAVAILABLE' });
    expect(seen).toHaveLength(3);
  });

  it.each(TIMEOUTS)('times out on %s, and is not piled on a slow grid', async (_, fault) => {
    const { alice, seen } = await setUp(fault, { timeoutMs: 500 });
    await expect(alice.send(READ)).rejects.toThrow(/within WAPI_TIMEOUT_MS/);
    expect(seen).toHaveLength(1);
  });
});

describe('a write', () => {
  it.each([...FAULTS, ['an HTML 500', reply(500, '<html>Oops</html>')]])(
    'has an unknown outcome after %s, and is not sent again',
    async (_, fault) => {
      const { alice, seen } = await setUpLoggedIn(fault);
      await expect(alice.send(WRITE)).rejects.toMatchObject({ code: 'OUTCOME_UNKNOWN' });
      expect(seen).toHaveLength(1);
    },
  );

  it.each(['PUT', 'DELETE'] as const)(
    'is not sent again as a %s on a reused socket',
    async (method) => {
      const { alice, seen } = await setUpLoggedIn((response) => response.destroy(), {
        concurrency: 1,
      });
      await expect(alice.send({ ...WRITE, method })).rejects.toMatchObject({
        code: 'OUTCOME_UNKNOWN',
      });
      expect(seen).toHaveLength(1);
    },
  );

  it('has an unknown outcome after a timeout', async () => {
    const { alice } = await setUp(stall, { timeoutMs: 500 });
    await expect(alice.send(WRITE)).rejects.toMatchObject({ code: 'OUTCOME_UNKNOWN' });
  });

  it('is known not to have arrived when no connection could be made', async () => {
    const { alice, stop } = await setUp();
    stop();
    await expect(alice.send(WRITE)).rejects.toMatchObject({ code: 'GRID_UNAVAILABLE' });
  });
});

describe('a dead grid', () => {
  async function setUpDead() {
    vi.setSystemTime(Date.now());
    onTestFinished(() => void vi.useRealTimers());
    const scene = await setUpLoggedIn(reply(503, ''));
    await Promise.allSettled(times(8, () => scene.alice.send(WRITE)));
    return scene;
  }

  it('fails fast, without a call', async () => {
    const { alice, grid, seen } = await setUpDead();
    expect(grid.isAvailable).toBe(false);
    await expect(alice.send(WRITE)).rejects.toMatchObject({ code: 'GRID_UNAVAILABLE' });
    expect(seen).toHaveLength(8);
  });

  it('is used again once it is back', async () => {
    const { alice, grid, state } = await setUpDead();
    state.script = reply(200, ['back']);
    vi.setSystemTime(Date.now() + 1000);
    expect(grid.isAvailable).toBe(true);
    expect(await alice.send(READ)).toEqual(['back']);
  });

  it('is tried by one call after the pause, and not by all that come', async () => {
    const { alice, seen } = await setUpDead();
    vi.setSystemTime(Date.now() + 1000);
    await Promise.allSettled(times(5, () => alice.send(WRITE)));
    expect(seen).toHaveLength(9);
  });

  it('is not what refusals make of a live one', async () => {
    const { alice, grid } = await setUpLoggedIn(reply(400, { Error: 'No', text: 'No' }));
    await Promise.allSettled(times(20, () => alice.send(READ)));
    expect(grid.isAvailable).toBe(true);
  });
});
