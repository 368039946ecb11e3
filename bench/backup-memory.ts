// Measures what a large backup adds to the gateway's memory: `npx tsx bench/backup-memory.ts`.
// The gateway runs in a child process, so that the simulator and the reader are not counted.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { createGateway } from '../src/server/create-gateway.js';
import { loadDefaultCatalog, startSimulator } from '../src/simulator/index.js';

const BACKUP_BYTES = 2 ** 30;
const MOST_EXTRA_MB = 100;
const SAMPLE_MS = 5;
/** Long enough for a gateway without back-pressure to swallow most of the file. */
const READER_PAUSE_MS = 3000;

async function runGateway(gridUrl: string): Promise<void> {
  const gateway = await createGateway({
    wapi: { url: gridUrl, username: 'admin', password: 'infoblox', insecure: true },
    snapshot: loadDefaultCatalog(),
    auth: { mode: 'none' },
    logLevel: 'silent',
  });
  const server = createServer(gateway.handle).listen(0, '127.0.0.1');
  await once(server, 'listening');
  // Garbage left from the start would make room for the transfer and flatter the figure.
  globalThis.gc?.();
  await delay(1000);
  const before = process.memoryUsage.rss();
  let peak = before;
  setInterval(() => (peak = Math.max(peak, process.memoryUsage.rss())), SAMPLE_MS);
  process.on('message', () => process.send?.({ before, peak }));
  process.on('disconnect', () => process.exit());
  process.send?.((server.address() as AddressInfo).port);
}

async function measure(): Promise<void> {
  const simulator = await startSimulator({ empty: true, tls: true, backupBytes: BACKUP_BYTES });
  const execArgv = [...process.execArgv, '--expose-gc'];
  const child = fork(fileURLToPath(import.meta.url), [simulator.url], { execArgv });
  try {
    const [port] = await once(child, 'message');
    const response = await fetch(`http://127.0.0.1:${port}/files/backup`, { method: 'POST' });
    await delay(READER_PAUSE_MS);
    let bytes = 0;
    for await (const chunk of response.body ?? []) bytes += chunk.length;
    if (bytes !== BACKUP_BYTES) throw new Error(`Only ${bytes} bytes came (${response.status}).`);

    child.send('report');
    const [{ before, peak }] = await once(child, 'message');
    const mb = (count: number): number => Math.round(count / 1e6);
    console.log(
      `${mb(bytes)} MB passed. Resident memory: ${mb(before)} MB before, ${mb(peak)} MB at the peak, ${mb(peak - before)} MB extra.`,
    );
    if (mb(peak - before) >= MOST_EXTRA_MB) process.exitCode = 1;
  } finally {
    child.kill();
    await simulator.close();
  }
}

const [gridUrl] = process.argv.slice(2);
await (gridUrl === undefined ? measure() : runGateway(gridUrl));
