import fc from 'fast-check';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { LoginBudget } from '../../src/wapi/sessions/login-budget.js';
import { LocalPermits } from '../../src/wapi/protection/permits.js';
import { times } from './scripted-grid.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
const away = { acquire: () => Promise.reject(new Error('away')) };

async function spendOnStrangers(budget: LoginBudget) {
  for (let count = 0; count < 2; count++) (await budget.reserve(false))(true);
}

it.each([
  ['one gateway', () => [new LoginBudget(undefined)]],
  ['three replicas', (shared = new LocalPermits()) => times(3, () => new LoginBudget(shared))],
  ['two replicas whose store is away', () => times(2, () => new LoginBudget(away))],
])('keeps any pattern of failures at %s under five in six seconds', async (_, makeBudgets) => {
  const attempt = fc.record({
    startMs: fc.nat(20_000),
    takesMs: fc.nat(3000),
    isProven: fc.boolean(),
    replica: fc.nat(),
  });
  const attempts = fc.array(attempt, { minLength: 20, maxLength: 80 });
  const property = fc.asyncProperty(attempts, async (all) => {
    const budgets = makeBudgets();
    const failures: number[] = [];
    for (const { startMs, takesMs, isProven, replica } of all) {
      void sleep(startMs)
        .then(() => budgets[replica % budgets.length].reserve(isProven))
        .then(async (settle) => {
          await sleep(takesMs);
          failures.push(Date.now());
          settle(true);
        })
        .catch(() => undefined);
    }
    await vi.runAllTimersAsync();
    const spans = failures.slice(4).map((time, index) => time - failures[index]);
    expect(failures.length).toBeGreaterThan(0);
    expect(Math.min(...spans)).toBeGreaterThan(6000);
  });
  await fc.assert(property, { seed: 1, numRuns: 15 });
});

it('lets a proven password renew while strangers and a dead cookie have spent their share', async () => {
  const budget = new LoginBudget(undefined);
  await spendOnStrangers(budget);
  budget.chargeRefusedCookie();
  await expect(budget.reserve(true)).resolves.toBeTypeOf('function');
});

it('lets a newcomer in once the window has passed', async () => {
  const budget = new LoginBudget(undefined);
  await spendOnStrangers(budget);
  const waiting = budget.reserve(false);
  await vi.advanceTimersByTimeAsync(7000);
  await expect(waiting).resolves.toBeTypeOf('function');
});

it('tells those who cannot get in when to try again', async () => {
  const budget = new LoginBudget(undefined);
  const attempts = times(5, () => budget.reserve(false).then((settle) => settle(true)));
  const last = attempts[4].catch((error) => error);
  await vi.runAllTimersAsync();
  expect(await last).toMatchObject({ code: 'LIMIT_EXCEEDED', retryAfterSeconds: 7 });
});
