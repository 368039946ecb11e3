import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { start } from '../cli/run-cli.js';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** A real Redis on loopback, which ends with the test. */
export async function startRedis(port?: number) {
  port ??= await freePort();
  const args = ['--bind', '127.0.0.1', '--port', String(port), '--save', ''];
  const { child, ended, waitFor } = start('redis-server', args, {});
  await waitFor(/Ready to accept connections/);
  return {
    url: `redis://127.0.0.1:${port}`,
    stop: () => (child.kill('SIGKILL'), ended),
    freeze: () => child.kill('SIGSTOP'),
    thaw: () => child.kill('SIGCONT'),
    restart: () => startRedis(port),
  };
}
