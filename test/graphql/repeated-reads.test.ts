import { expect, it } from 'vitest';
import { smallGrid } from '../support/seeds.js';

it('counts an object against MAX_ROWS each time that it is used, though it is read once', async () => {
  const { run } = await smallGrid({ gateway: { objects: 'view', limits: { maxRows: 3 } } });
  const ask = (times: number) =>
    run(`{ ${Array.from({ length: times }, (_, n) => `v${n}: view(name: "default") { name }`)} }`);

  const within = await ask(3);
  expect([within.errors, within.calls.length]).toEqual([[], 1]);
  const beyond = await ask(4);
  expect(beyond.errors).toMatchObject([
    { message: expect.stringContaining('MAX_ROWS'), extensions: { code: 'LIMIT_EXCEEDED' } },
  ]);
  expect(beyond.calls).toHaveLength(1);
});
