import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';

async function kill(child: ChildProcess) {
  if (child.exitCode !== null || child.signalCode !== null) return;
  child.kill('SIGKILL');
  await once(child, 'exit');
}

/** Starts a process for the length of the test, and resolves to the line that says it is ready. */
async function start(command: string, args: string[], ready: RegExp, env = {}) {
  const child = spawn(command, args, {
    env: { PATH: process.env.PATH, ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => kill(child));
  const line = await new Promise<string>((resolve, reject) => {
    createInterface(child.stdout).on('line', (text) => ready.test(text) && resolve(text));
    child.on('error', reject).on('exit', () => reject(new Error(`${command} ended early.`)));
  });
  return { child, line };
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

export async function startRedis(port?: number) {
  port ??= await freePort();
  const args = ['--bind', '127.0.0.1', '--port', String(port), '--save', ''];
  const { child } = await start('redis-server', args, /Ready to accept connections/);
  return {
    url: `redis://127.0.0.1:${port}`,
    stop: () => kill(child),
    freeze: () => child.kill('SIGSTOP'),
    restart: () => startRedis(port),
  };
}

/** Resolves to the origin of a `wapi-graphql serve` with these settings. */
export async function startReplica(settings: Record<string, string>) {
  const args = ['--import', 'tsx', 'src/cli/main.ts', 'serve'];
  const env = { WAPI_USERNAME: 'admin', WAPI_PASSWORD: 'infoblox', PORT: '0', ...settings };
  const { line } = await start(process.execPath, args, /"ready"/, env);
  return new URL(JSON.parse(line).url).origin;
}
