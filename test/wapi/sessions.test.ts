import { expect, it, onTestFinished, vi } from 'vitest';
import {
  eventually,
  heldBack,
  ALICE,
  BOB,
  READ,
  setUp,
  setUpLoggedIn,
  times,
  WRITE,
} from './scripted-grid.js';

const logoutsIn = (seen) => seen.filter((each) => each.url.endsWith('/logout'));

it('logs in once for many calls at once', async () => {
  const { grid, seen, sessions } = await setUp();
  await Promise.all(times(30, () => grid.connect(ALICE).send(READ)));
  expect([seen.length, sessions.size]).toEqual([30, 1]);
});

it('sends each call as its own user', async () => {
  const { grid } = await setUp((response, { user }) => response.end(JSON.stringify(user)));
  const users = times(60, (index) => `user${index % 20}`);
  const sent = users.map((username) => grid.connect({ ...ALICE, username }).send(READ));
  expect(await Promise.all(sent)).toEqual(users);
});

it("does not lend a user's session to a wrong password", async () => {
  const { grid, alice } = await setUpLoggedIn();
  const impostor = grid.connect({ ...ALICE, password: 'guess' });
  await expect(impostor.send(READ)).rejects.toMatchObject({ code: 'UNAUTHENTICATED' });
  expect(impostor.identity).not.toBe(alice.identity);
});

it('gives equal credentials one identity, without the password', async () => {
  const { grid, alice } = await setUp();
  expect(grid.connect(ALICE).identity).toBe(alice.identity);
  expect(alice.identity).not.toContain(ALICE.password);
});

it('makes no call to log in within a live session', async () => {
  const { alice, seen } = await setUpLoggedIn();
  await alice.logIn();
  expect(seen).toEqual([]);
});

it('renews an expired session for a write, which then takes effect once', async () => {
  const { alice, sessions, seen } = await setUpLoggedIn();
  sessions.clear();
  await alice.send(WRITE);
  expect(seen.map((each) => each.user)).toEqual([undefined, 'alice']);
});

it('pays one 401 when the grid forgets the sessions of many users', async () => {
  const { grid, sessions, refusals } = await setUp();
  const users = times(12, (index) => grid.connect({ ...ALICE, username: `user${index}` }));
  for (const user of users) await user.logIn();
  sessions.clear();
  for (const user of users) await user.send(READ);
  expect(refusals()).toBe(1);
});

/** From here on, time passes only when the test says so, however slow the machine. */
function stopTheClock() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  onTestFinished(() => void vi.useRealTimers());
}

it('sends one call ahead after a pause, so that a dead cookie costs one 401 and one login', async () => {
  stopTheClock();
  const { alice, sessions, refusals } = await setUpLoggedIn();
  sessions.clear();
  vi.advanceTimersByTime(3100);
  await Promise.all(times(20, () => alice.send(READ)));
  expect([refusals(), sessions.size]).toEqual([1, 1]);
});

it('holds no call back just after a good answer', async () => {
  stopTheClock();
  const { script, open } = heldBack();
  const { alice, seen } = await setUpLoggedIn((...call) => {
    script(...call);
    if (seen.length === 2) open();
  });
  expect(await Promise.all(times(2, () => alice.send(READ)))).toEqual([[], []]);
});

it('earns no burst of 401s when the grid forgets its sessions under load', async () => {
  const { alice, sessions, state, refusals } = await setUpLoggedIn();
  state.script = (response, _, count) => {
    if (count % 20 === 0) sessions.clear();
    response.end('[]');
  };
  await Promise.all(times(200, () => alice.send(READ)));
  expect(refusals()).toBeLessThan(2);
});

it('sends the cookie alone with a call that is alone', async () => {
  const { alice, seen } = await setUpLoggedIn();
  await alice.send(READ);
  expect(seen[0].headers).not.toHaveProperty('authorization');
});

it('logs in again before the cookie runs out', async () => {
  const { alice, seen } = await setUpLoggedIn();
  vi.setSystemTime(Date.now() + 590_000);
  onTestFinished(() => void vi.useRealTimers());
  await alice.send(READ);
  expect(seen.map(({ headers }) => [headers.cookie, Boolean(headers.authorization)])).toEqual([
    [undefined, true],
  ]);
});

it('takes up a reissued cookie', async () => {
  const reissued = 'ibapauth="mtime=2,user=alice"';
  const { alice, sessions, seen } = await setUpLoggedIn((response) =>
    response.setHeader('set-cookie', ['other=1', `${reissued}; httponly`]).end('[]'),
  );
  sessions.set(reissued, 'alice');
  await alice.send(READ);
  await alice.send(READ);
  expect(seen[1].headers.cookie).toBe(reissued);
});

it('works with a grid that sets no cookie', async () => {
  const { alice, state } = await setUp();
  state.setsCookies = false;
  expect(await Promise.all(times(5, () => alice.send(READ)))).toEqual(times(5, () => []));
});

it('logs every session out on closing', async () => {
  const { grid, sessions } = await setUpLoggedIn();
  await grid.connect(BOB).logIn();
  await grid.close();
  expect(sessions.size).toBe(0);
});

it('stops logging out at the first dead session', async () => {
  const { grid, sessions, refusals } = await setUp();
  for (const username of times(8, String)) await grid.connect({ ...ALICE, username }).logIn();
  sessions.clear();
  await grid.close();
  expect(refusals()).toBe(1);
});

it('logs out the session that it evicts', async () => {
  const { grid, seen } = await setUpLoggedIn(undefined, { maxSessions: 1 });
  await grid.connect(BOB).logIn();
  await eventually(() => logoutsIn(seen).map((each) => each.user)).toEqual(['alice']);
  expect(grid.stats.sessions).toBe(1);
});

it('lets an evicted session log in again without a 401', async () => {
  const { grid, alice, refusals } = await setUpLoggedIn(undefined, { maxSessions: 1 });
  await grid.connect(BOB).logIn();
  expect(await alice.send(READ)).toEqual([]);
  expect(refusals()).toBe(0);
});

it('lets no wrong password evict a session', async () => {
  const { grid } = await setUpLoggedIn(undefined, { maxSessions: 1 });
  await expect(grid.connect({ ...BOB, password: 'guess' }).logIn()).rejects.toThrow(/password/);
  expect(grid.connect(ALICE).hasSession).toBe(true);
});

it('asks the grid once about a wrong password that is repeated', async () => {
  const { grid, refusals } = await setUp();
  const attempt = () => grid.connect({ ...BOB, password: 'guess' }).logIn();
  const errors = await Promise.all(times(50, () => attempt().catch((error) => error.code)));
  expect(new Set(errors)).toEqual(new Set(['UNAUTHENTICATED']));
  expect(refusals()).toBe(1);
});
