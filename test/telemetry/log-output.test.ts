import { expect, test } from 'vitest';
import { LogOutput } from '../../src/server/telemetry/log-output.js';
import { codesOf, CREATE_VIEW, metric, serve } from '../server/serve.js';

/** A file or pipe that takes `room` more bytes, and then fails with `code`. */
function outputTo(code, room) {
  const target = { room, text: '', losses: [] };
  const write = (bytes) => {
    if (target.room === 0) throw Object.assign(new Error(code), { code });
    const taken = bytes.subarray(0, target.room);
    target.room -= taken.length;
    target.text += taken.toString();
    return taken.length;
  };
  const output = new LogOutput(write, (lost) => target.losses.push(lost));
  const log = (line, roomBytes = 100) => {
    output.add(`${line}\n`, roomBytes);
    output.flush();
  };
  return { target, output, log };
}

test('a full pipe gets its lines later, whole and in order', async () => {
  const { target, log } = outputTo('EAGAIN', 6);
  for (const line of ['one', 'two', 'three']) log(line);
  target.room = Infinity;
  await expect.poll(() => target.text).toBe('one\ntwo\nthree\n');
  expect(target.losses).toEqual([]);
});

test('past its room a line is counted, while one with more room is kept', () => {
  const { target, output, log } = outputTo('EAGAIN', 0);
  log('first', 3);
  log('request', 3);
  log('audit', 100);
  target.room = Infinity;
  output.flushAndWait();
  expect(target).toMatchObject({ text: 'first\naudit\n', losses: [1] });
});

test('a full disk costs lines, and the next starts on a line of its own', () => {
  const { target, output, log } = outputTo('ENOSPC', 6);
  for (const line of ['one', 'two', 'three']) log(line);
  expect(output.lostLines).toBe(2);
  target.room = Infinity;
  log('four');
  expect(target).toMatchObject({ text: 'one\ntw\nfour\n', losses: [2] });
});

test("a user's logger that throws costs its lines, not the answer", async () => {
  const fail = () => {
    throw new Error('No room.');
  };
  const { post, origin } = await serve({ logger: { info: fail, warn: fail, error: fail } });
  expect(codesOf(await post(CREATE_VIEW))).toEqual([]);
  expect(await metric(origin, 'log_lines_lost_total')).toBe(2);
});
