import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { z } from 'zod';

const usageShape = z.object({
  cpuMs: z.number(),
  rssMb: z.number(),
  peakRssMb: z.number(),
  /** The JavaScript heap, and the buffers that it holds. */
  heapMb: z.number(),
});

export type Usage = z.infer<typeof usageShape>;

export interface Launch {
  readonly script: URL;
  readonly args: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
  readonly nodeFlags: readonly string[];
}

/** A server on loopback, in a process of its own. It ends when the benchmark does. */
export class ServerProcess {
  origin = '';
  private readonly child: ChildProcess;
  private readonly ended = new AbortController();

  constructor({ script, args, env, nodeFlags }: Launch) {
    const probe = new URL('probe.js', import.meta.url).href;
    this.child = fork(script, args, {
      // Neither this shell's variables nor a .env file may point the load at a real grid.
      cwd: new URL('.', import.meta.url),
      env: { NODE_ENV: 'production', ...env },
      execArgv: ['--expose-gc', '--import', probe, ...nodeFlags],
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    this.child.on('exit', () => this.ended.abort(new Error(`${script.pathname} has ended.`)));
  }

  async listening(): Promise<this> {
    const { port } = z.object({ port: z.number() }).parse(await this.nextMessage());
    this.origin = `http://127.0.0.1:${port}`;
    return this;
  }

  /** With `collect`, garbage is collected first. */
  async usage(request: 'read' | 'collect' = 'read'): Promise<Usage> {
    this.child.send(request);
    return usageShape.parse(await this.nextMessage());
  }

  /** Switches a simulator's delays off or on, or ends its sessions. The probe's answer shows that it has been heard. */
  async tell(order: 'hurry' | 'delay' | 'expire'): Promise<void> {
    this.child.send(order);
    await this.nextMessage();
  }

  signal(name: NodeJS.Signals): void {
    this.child.kill(name);
  }

  /** Ends the process as a crash would. */
  async kill(): Promise<void> {
    this.signal('SIGKILL');
    await once(this.ended.signal, 'abort');
  }

  async stop(): Promise<void> {
    if (this.ended.signal.aborted) return;
    if (this.child.connected) this.child.disconnect();
    await once(this.ended.signal, 'abort');
  }

  private async nextMessage(): Promise<unknown> {
    const messages: unknown[] = await once(this.child, 'message', { signal: this.ended.signal });
    return messages[0];
  }
}
