// Loaded with `--import` into each server, so that the server itself runs unchanged.
import { subscribe } from 'node:diagnostics_channel';
import { existsSync, readFileSync } from 'node:fs';
import { Server } from 'node:net';
import type { Usage } from './server-process.js';

const STATUS_FILE = '/proc/self/status';

/** On Linux, `maxRSS` starts at the size of the parent process. */
function peakRssBytes(): number {
  const kilobytes = existsSync(STATUS_FILE)
    ? Number(/VmHWM:\s*(\d+)/.exec(readFileSync(STATUS_FILE, 'utf8'))?.[1])
    : process.resourceUsage().maxRSS;
  return kilobytes * 1024;
}

function usage(): Usage {
  const { user, system } = process.cpuUsage();
  const { rss, heapUsed, external } = process.memoryUsage();
  return {
    cpuMs: (user + system) / 1000,
    rssMb: rss / 1e6,
    peakRssMb: peakRssBytes() / 1e6,
    heapMb: (heapUsed + external) / 1e6,
  };
}

subscribe('tracing:net.server.listen:asyncEnd', (event) => {
  const server = typeof event === 'object' && event && 'server' in event && event.server;
  // The address is known only once the call that raised the event has returned.
  if (server instanceof Server) setImmediate(() => process.send?.(server.address()));
});

process.on('message', (message) => {
  if (message === 'collect') globalThis.gc?.();
  process.send?.(usage());
});
process.on('disconnect', () => process.exit());
