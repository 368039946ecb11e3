import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type Server } from 'node:net';
import { createInterface } from 'node:readline';
import { setTimeout as delay } from 'node:timers/promises';

export async function listenOnLoopback(server: Server): Promise<number> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const address = server.address();
  return typeof address === 'object' && address ? address.port : 0;
}

/** A real Redis on loopback, which keeps nothing on disk. */
export class RedisProcess {
  private constructor(
    private readonly child: ChildProcess,
    readonly url: string,
  ) {}

  static async start(): Promise<RedisProcess> {
    const placeholder = createServer();
    const port = await listenOnLoopback(placeholder);
    await once(placeholder.close(), 'close');
    const args = ['--bind', '127.0.0.1', '--port', String(port), '--save', ''];
    const child = spawn('redis-server', args, { stdio: ['ignore', 'pipe', 'inherit'] });
    await once(child, 'spawn').catch(() => {
      throw new Error('This scenario needs redis-server on the PATH.');
    });
    process.once('exit', () => child.kill('SIGKILL'));
    for await (const line of createInterface(child.stdout)) {
      if (!line.includes('Ready to accept connections')) continue;
      return new RedisProcess(child, `redis://127.0.0.1:${port}`);
    }
    throw new Error('redis-server ended before it was ready.');
  }

  /** Its connections stay open and silent meanwhile. */
  async pause(ms: number): Promise<void> {
    this.child.kill('SIGSTOP');
    await delay(ms);
    this.child.kill('SIGCONT');
  }

  async stop(): Promise<void> {
    if (this.child.kill('SIGKILL')) await once(this.child, 'exit');
  }
}
