import { Readable } from 'node:stream';
import { expect, it } from 'vitest';
import { LONGEST_ROW } from '../../src/server/files/csv-dialect.js';
import { readCsvRows } from '../../src/server/files/read-csv-rows.js';

const rowsOf = (pieces, signal = new AbortController().signal) =>
  Readable.from(readCsvRows(Readable.from(pieces), { delimiter: ',' }, signal));

it('lets other work run between every few hundred blank rows', async () => {
  const rowsByTurn = [0];
  let turn = setImmediate(function count() {
    rowsByTurn.push(0);
    turn = setImmediate(count);
  });
  await rowsOf([`a,b\n${'\n'.repeat(10_000)}`]).forEach(() => {
    rowsByTurn[rowsByTurn.length - 1] += 1;
  });
  clearImmediate(turn);
  expect(rowsByTurn.reduce((sum, rows) => sum + rows)).toBe(10_001);
  expect(Math.max(...rowsByTurn)).toBeLessThan(1100);
});

it.each([',', '"",', 'x'])('refuses a row of %s without end', async (filler) => {
  function* endless() {
    yield 'a,b\n';
    for (;;) yield filler.repeat(50_000);
  }
  await expect(rowsOf(endless()).toArray()).rejects.toThrow(/Row 2 .* more than 1048576 bytes/);
});

it('takes rows of the greatest length, with characters that straddle the slices', async () => {
  const cell = '€'.repeat(Math.floor(LONGEST_ROW / 3));
  const rows = await rowsOf([`${cell}\r\n${cell}\r\n`]).toArray();
  expect(rows.map(({ record }) => record[0] === cell)).toEqual([true, true]);
});

it('stops when the caller hangs up', async () => {
  const hangUp = new AbortController();
  const rows = rowsOf(['a,b\n'.repeat(10_000)], hangUp.signal);
  await expect(rows.forEach(() => hangUp.abort(new Error('Gone.')))).rejects.toThrow('Gone.');
});
