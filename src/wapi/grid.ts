import { SessionConnection, type ConnectOptions } from './session-connection.js';
import type { GridLink } from './grid-link.js';
import type { Credentials } from './options.js';

export interface GridStats {
  /** Calls that hold one of the `WAPI_CONCURRENCY` slots. */
  readonly active: number;
  readonly queued: number;
  readonly sessions: number;
}

const PROBE_LIFE_MS = 2000;

/** One grid, as `openGrid` returns it. */
export class Grid {
  private lastProbe: { readonly result: Promise<boolean>; readonly until: number } | undefined;
  private closing: Promise<void> | undefined;

  constructor(private readonly link: GridLink) {}

  get origin(): string {
    return this.link.origin;
  }

  get version(): string {
    return this.link.version;
  }

  get stats(): GridStats {
    const { active, queued } = this.link.gate.queue;
    return { active, queued, sessions: this.link.sessions.size };
  }

  /** False while calls fail fast. */
  get isAvailable(): boolean {
    return !this.link.gate.isPaused;
  }

  /** Makes no call, and is cheap enough for every operation. */
  connect(credentials: Credentials, options: ConnectOptions = {}): SessionConnection {
    const session = this.link.sessions.find(credentials);
    return new SessionConnection(
      this.link,
      session,
      options.caller ?? credentials.username,
      options,
    );
  }

  /** Whether a trusted connection can be opened. It sends no request, which would cost a 401. */
  probe(): Promise<boolean> {
    if (!this.lastProbe || this.lastProbe.until < Date.now()) {
      this.lastProbe = { result: this.tryToConnect(), until: Date.now() + PROBE_LIFE_MS };
    }
    return this.lastProbe.result;
  }

  /** Cuts file transfers, waits for the calls under way, and logs every session out. */
  close(): Promise<void> {
    this.closing ??= this.link.close();
    return this.closing;
  }

  private tryToConnect(): Promise<boolean> {
    const { protocol, host, hostname, port } = new URL(this.origin);
    const target = { protocol, host, hostname: hostname.replace(/^\[(.*)\]$/, '$1'), port };
    return new Promise((resolve) => {
      this.link.connector(target, (error, socket) => {
        socket?.destroy();
        resolve(error === null);
      });
    });
  }
}
