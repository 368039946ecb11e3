import { expect, it, onTestFinished, vi } from 'vitest';
import { LoginBudget } from '../../src/wapi/sessions/login-budget.js';
import { ALICE, BOB, eventually, heldBack, READ, reply, setUp, times } from './scripted-grid.js';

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

it('keeps the other accounts working beside one with a wrong password', async () => {
  const wrong = { ...BOB, password: 'typo' };
  const { grid, refusals } = await setUp(undefined, { accounts: [wrong] });
  const failed = await Promise.allSettled(times(20, () => grid.connect(wrong).send(READ)));
  expect(new Set(failed.map(({ reason }) => reason.code))).toEqual(new Set(['UNAUTHENTICATED']));
  expect(await grid.connect(ALICE).send(READ)).toEqual([]);
  expect(refusals()).toBe(1);
});

async function logInAtOnce(attempts: boolean[], alongside = async (_budget) => {}) {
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
  void alongside(budget);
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
