import { setTimeout as delay } from 'node:timers/promises';
import { expect, it, onTestFinished, vi } from 'vitest';
import { LocalPermits } from '../../src/wapi/protection/permits.js';
import { LoginBudget } from '../../src/wapi/sessions/login-budget.js';
import {
  ALICE,
  BOB,
  eventually,
  heldBack,
  READ,
  reply,
  setUp,
  times,
  WRITE,
} from './scripted-grid.js';

const SEARCH = { ...READ, path: 'ipv4address' };

async function setUpSlowSearch(options = {}) {
  const { script, open } = heldBack();
  const scene = await setUp(
    (...request) => (request[1].url.includes('ipv4address') ? script : reply(200, []))(...request),
    options,
  );
  onTestFinished(open);
  return { ...scene, open, paths: () => scene.seen.map(({ url }) => url.split('/').at(-1)) };
}

it('lets others pass a slow search that logs in, at the cost of one quick call', async () => {
  const { alice, grid, open, paths, sessions } = await setUpSlowSearch();
  const slow = alice.send(SEARCH);
  expect(await Promise.all(times(3, () => alice.send(READ)))).toEqual([[], [], []]);
  expect(paths().sort()).toEqual(['?_schema=1', 'ipv4address', 'network', 'network', 'network']);

  open();
  await slow;
  await eventually(() => sessions.size).toBe(1);
  await grid.close();
  expect(sessions.size).toBe(0);
});

it('does so for the check of a login, and for each of WAPI_ACCOUNTS', async () => {
  const { grid } = await setUpSlowSearch({ accounts: [BOB] });
  void grid.connect(BOB).send(SEARCH);
  await grid.connect(BOB).logIn();
  expect(grid.connect(BOB).hasSession).toBe(true);
});

it('keeps logins possible while many accounts log in by slow searches', async () => {
  const accounts = times(6, (index) => ({ ...BOB, username: `team${index}` }));
  const { grid, paths } = await setUpSlowSearch({ accounts, concurrency: 16 });
  for (const account of accounts) void grid.connect(account).send(SEARCH);
  await eventually(() => paths().filter((path) => path === 'ipv4address').length).toBe(6);
  const reads = [ALICE, ...accounts].map((account) => grid.connect(account).send(READ));
  expect(await Promise.all(reads)).toEqual(times(7, () => []));
});

it('reports a write as unsent when the login that was made for it fails', async () => {
  const accounts = times(2, (index) => ({ ...BOB, username: `team${index}` }));
  const { grid, alice, state, seen } = await setUpSlowSearch({ accounts });
  for (const account of accounts) void grid.connect(account).send(SEARCH);
  await eventually(() => seen.length).toBe(2);
  state.script = (response) => response.destroy();
  await expect(alice.send(WRITE)).rejects.toMatchObject({ code: 'GRID_UNAVAILABLE' });
  expect(seen.filter(({ method }) => method === 'POST')).toEqual([]);
});

it('does not try a password that has never worked by a second call', async () => {
  const { grid, open, paths } = await setUpSlowSearch();
  const sent = [SEARCH, READ].map((call) => grid.connect(BOB).send(call));
  await eventually(paths).toEqual(['ipv4address']);
  await delay(400);
  open();
  await Promise.all(sent);
  expect(paths()).toEqual(['ipv4address', 'network']);
});

/** Stands for the replicas' store, and tells how many permits of the login budget are taken. */
function countedPermits() {
  const permits = new LocalPermits();
  const counted = {
    logins: 0,
    async acquire(quota, giveUp) {
      const release = await permits.acquire(quota, giveUp);
      if (!release || quota.name !== 'logins') return release;
      counted.logins += 1;
      return () => ((counted.logins -= 1), release());
    },
  };
  return counted;
}

it("frees a slow login's permit once a quick one has proved its password", async () => {
  const sharedPermits = countedPermits();
  const { alice } = await setUpSlowSearch({ sharedPermits });
  void alice.send(SEARCH);
  await alice.send(READ);
  expect(sharedPermits.logins).toBe(0);
});

it('counts a refused cookie, and a 403 to a new password, as failed logins', async () => {
  const sharedPermits = countedPermits();
  const { alice, grid, sessions, state } = await setUp(undefined, { sharedPermits });
  await alice.logIn();
  sessions.clear();
  await alice.send(READ);
  expect(sharedPermits.logins).toBe(1);

  Object.assign(state, { setsCookies: false, script: reply(403, '') });
  await expect(grid.connect(BOB).logIn()).rejects.toMatchObject({ code: 'FORBIDDEN' });
  expect(sharedPermits.logins).toBe(2);
});

it('keeps the other accounts working beside one with a wrong password', async () => {
  const wrong = { ...BOB, password: 'typo' };
  const { grid, refusals } = await setUp(undefined, { accounts: [wrong] });
  const failed = await Promise.allSettled(times(20, () => grid.connect(wrong).send(READ)));
  expect(new Set(failed.map(({ reason }) => reason.code))).toEqual(new Set(['UNAUTHENTICATED']));
  expect(await grid.connect(ALICE).send(READ)).toEqual([]);
  expect(refusals()).toBe(1);
});

async function logInAtOnce(attempts: boolean[], alongside?) {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const budget = new LoginBudget(undefined);
  const outcomes = Promise.allSettled(
    attempts.map(async (isWrong) => {
      const settle = await budget.reserve(false);
      await new Promise((resolve) => setTimeout(resolve, 500));
      settle(isWrong);
    }),
  );
  void alongside?.(budget);
  await vi.runAllTimersAsync();
  return (await outcomes).filter(({ status }) => status === 'rejected').length;
}

it('lets 60 new logins in at 500 ms each, with a few wrong ones among them', async () => {
  expect(await logInAtOnce(times(63, (index) => index % 20 === 3))).toBe(0);
});

it('turns a flood of wrong passwords away, also while others renew', async () => {
  const renew = async (budget) => {
    for (let second = 0; second < 60; second++) {
      (await budget.reserve(true))(false);
      await new Promise((resolve) => setTimeout(resolve, 1000));
    }
  };
  expect(
    await logInAtOnce(
      times(60, () => true),
      renew,
    ),
  ).toBe(56);
});
