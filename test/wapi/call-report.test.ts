import { expect, it } from 'vitest';
import { traceOf } from '../../src/wapi/call-report.js';
import { ALICE, READ, reply, setUp, WRITE } from './scripted-grid.js';

async function reportsOf(call, script?) {
  const { grid } = await setUp(script);
  const reports = [];
  const connection = grid.connect(ALICE, { onCall: (report) => reports.push(report) });
  await connection.send(call).catch(() => undefined);
  return reports;
}

it('reports a retried call once, with its outcome', async () => {
  expect(await reportsOf(READ, reply(503, ''))).toMatchObject([{ outcome: 'GRID_UNAVAILABLE' }]);
});

it('traces the names that a write sets, and not the values', async () => {
  const [report] = await reportsOf({ ...WRITE, body: { name: 'x', password: 'hunter2' } });
  expect(traceOf(report).body).toEqual({ name: '…', password: '…' });
});

it("traces a batch's searches, and not its writes' values", async () => {
  const search = { method: 'GET', object: 'view', data: { name: 'inside' } };
  const create = { method: 'POST', object: 'adminuser', data: { password: 'hunter2' } };
  const [report] = await reportsOf({ ...WRITE, path: 'request', body: [search, create] });
  expect(traceOf(report)).toMatchObject({
    members: 2,
    body: [search, { ...create, data: { password: '…' } }],
  });
});
