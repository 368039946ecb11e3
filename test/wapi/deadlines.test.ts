import { setTimeout as delay } from 'node:timers/promises';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import {
  eventually,
  READ,
  reply,
  setUp,
  setUpLoggedIn,
  times,
  WRITE,
  type Script,
} from './scripted-grid.js';

const FILE = { url: '/http_direct_file_io/req_id-DOWNLOAD-1/backup.tar.gz', headers: {} };

const processingForEver: Script = (response) => {
  const timer = setInterval(() => response.writeProcessing(), 20);
  response.on('close', () => clearInterval(timer));
};

describe('a call', () => {
  it('times out on a grid that says 102 again and again', async () => {
    const { alice } = await setUp(processingForEver, { timeoutMs: 300 });
    await expect(alice.send(READ)).rejects.toThrow(/no answer came within WAPI_TIMEOUT_MS/);
  });

  it('gets no more time for late headers and then a byte', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
    onTestFinished(() => void vi.useRealTimers());
    const { alice } = await setUpLoggedIn(async (response) => {
      vi.advanceTimersByTime(59_000);
      response.writeHead(200).write('[');
      await delay(50);
      vi.advanceTimersByTime(1000);
    });
    await expect(alice.send(READ)).rejects.toThrow(/within WAPI_TIMEOUT_MS/);
  });

  it('is not cut short by a WAPI_TIMEOUT_MS that stands for no limit', async () => {
    const late = (response) => setTimeout(() => response.end('[]'), 20);
    expect(await (await setUp(late, { timeoutMs: 9_999_999_999 })).alice.send(READ)).toEqual([]);
  });

  it('has one deadline for all of its tries', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
    onTestFinished(() => void vi.useRealTimers());
    const { alice, seen } = await setUpLoggedIn((response) => {
      vi.advanceTimersByTime(40_000);
      response.destroy();
    });
    await expect(alice.send(READ)).rejects.toThrow(/within WAPI_TIMEOUT_MS/);
    expect(seen).toHaveLength(2);
  });
});

describe('a transfer', () => {
  it('times out on a grid that says 102 again and again', async () => {
    const { alice } = await setUp(processingForEver, { timeoutMs: 300 });
    await expect(alice.transfer(FILE)).rejects.toThrow(/no answer came within WAPI_TIMEOUT_MS/);
  });

  it('does not count the time for which an upload waits for its sender', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    const { alice, seen } = await setUp();
    async function* body() {
      yield Buffer.from('ab');
      await delay(20);
      vi.advanceTimersByTime(120_000);
      yield Buffer.from('c');
    }
    await alice.transfer({ ...FILE, body: body() });
    expect(String(seen[0].body)).toBe('abc');
  });

  it.each([
    ['at once', 0],
    ['later', 50],
  ])('fails when a file with no length is reset %s', async (_, afterMs) => {
    const { alice } = await setUp(async ({ socket }) => {
      socket.write('HTTP/1.1 200 OK\r\nconnection: close\r\n\r\nhalf a fi');
      if (afterMs > 0) await delay(afterMs);
      socket.resetAndDestroy();
    });
    const download = async () => buffer((await alice.transfer(FILE)).body);
    await expect(download()).rejects.toThrow();
  });

  it('takes a file with no length that ends in good order', async () => {
    const { alice } = await setUp(({ socket }) =>
      socket.end('HTTP/1.1 200 OK\r\nconnection: close\r\n\r\na whole file'),
    );
    expect(String(await buffer((await alice.transfer(FILE)).body))).toBe('a whole file');
  });
});

it('fails every call on abort, and tells a write that has left from one that has not', async () => {
  const { alice, grid, seen, state } = await setUpLoggedIn(() => {}, { concurrency: 2 });
  const codes = [WRITE, READ, WRITE].map((call) => alice.send(call).catch((error) => error.code));
  await eventually(() => seen.length).toBe(2);
  state.script = reply(200, []);
  grid.abort();
  codes.push(alice.send(WRITE).catch((error) => error.code));
  expect(await Promise.all(codes)).toEqual([
    'OUTCOME_UNKNOWN',
    ...times(3, () => 'GRID_UNAVAILABLE'),
  ]);
  expect(seen).toHaveLength(2);
});
