import { expect, onTestFinished, test, vi } from 'vitest';
import { serveWithIssuer } from './issuer.js';

/** Stops the clock, and gives a way to move it. */
function stoppedClock() {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  return (seconds) => vi.setSystemTime(Date.now() + seconds * 1000);
}

test('a token that names no key is tried against each', async () => {
  const { issuer, postWith } = await serveWithIssuer();
  issuer.published = [0, 1];
  const answers = await Promise.all([0, 1, 2].map((key) => postWith({ key })));
  expect(answers.map(({ status }) => status)).toEqual([200, 200, 401]);
  expect((await postWith({ key: 1, aud: 'mail' })).errors[0].message).toContain('"aud"');
});

test.each(['key1', undefined])(
  'keys that have moved are found, for a token with the kid %s',
  async (kid) => {
    const pass = stoppedClock();
    const { issuer, postWith } = await serveWithIssuer();
    await postWith();
    Object.assign(issuer, { path: '/moved', published: [1] });
    pass(6);
    expect((await postWith({ key: 1, kid })).status).toBe(200);
    expect((await postWith({ key: 0 })).status).toBe(401);
  },
);

test('a withdrawn key is believed for ten minutes at most', async () => {
  const pass = stoppedClock();
  const { issuer, postWith } = await serveWithIssuer();
  await postWith({ kid: 'key0' });
  issuer.published = [1];
  pass(601);
  expect((await postWith({ kid: 'key0' })).status).toBe(401);
});

test('an issuer that fails is asked ever more rarely', async () => {
  const pass = stoppedClock();
  const { issuer, postWith } = await serveWithIssuer();
  issuer.isUp = false;
  for (let count = 0; count < 10; count += 1) expect((await postWith()).status).toBe(503);
  expect(issuer.requests).toHaveLength(2);
  issuer.isUp = true;
  pass(1);
  expect((await postWith()).status).toBe(200);
});

test('tokens with unknown keys cause no fetch each', async () => {
  stoppedClock();
  const { issuer, postWith } = await serveWithIssuer();
  for (let count = 0; count < 10; count += 1) await postWith({ key: 2, kid: `x${count}` });
  expect(issuer.requests).toHaveLength(2);
});
