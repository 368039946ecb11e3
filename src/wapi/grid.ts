import { Pool, type buildConnector } from 'undici';
import { checkProxyRoute, parseGridAddress, parseVersion } from './address.js';
import { BatchSizer } from './batching/batch-sizer.js';
import type { LearntCosts } from './batching/grid-costs.js';
import { findVersion, PROBE_VERSIONS } from './find-version.js';
import { limitsOf, type Credentials, type GridOptions } from './options.js';
import { CallGate } from './protection/call-gate.js';
import {
  SessionConnection,
  type ConnectionParts,
  type ConnectOptions,
} from './session-connection.js';
import { Authenticator, LOGOUT_TIMEOUT_MS } from './sessions/authenticator.js';
import { LoginBudget } from './sessions/login-budget.js';
import { SessionStore } from './sessions/session-store.js';
import { FileChannel } from './transport/file-channel.js';
import { createConnector } from './transport/tls-connector.js';
import { WorkTracker } from './work-tracker.js';

export interface GridStats {
  /** Calls that hold one of the `WAPI_CONCURRENCY` slots. */
  readonly active: number;
  readonly queued: number;
  readonly sessions: number;
  readonly costs: LearntCosts;
}

const CONNECT_TIMEOUT_MS = 10_000;
const PROBE_LIFE_MS = 2000;

/** One grid, as `openGrid` returns it. */
export class Grid {
  readonly origin: string;
  /** The WAPI version of the connections that are made from here on. */
  version: string;
  private readonly wantedVersion: string | undefined;
  private readonly connector: buildConnector.connector;
  private readonly pool: Pool;
  private readonly gate: CallGate;
  private readonly budget: LoginBudget;
  private readonly sessions: SessionStore;
  private readonly parts: ConnectionParts;
  private lastProbe: { readonly result: Promise<boolean>; readonly until: number } | undefined;
  private closing: Promise<void> | undefined;

  constructor(private readonly options: GridOptions) {
    const { url, version, snapshotVersion, account, accounts = [], sharedPermits } = options;
    const address = parseGridAddress(url);
    if (options.proxy !== undefined) checkProxyRoute(address.origin, options.proxy);
    this.origin = address.origin;
    this.wantedVersion = version === undefined ? address.version : parseVersion(version);
    this.version = this.wantedVersion ?? snapshotVersion ?? PROBE_VERSIONS[0];

    const limits = limitsOf(options);
    const work = new WorkTracker();
    this.connector = createConnector(options, Math.min(limits.timeoutMs, CONNECT_TIMEOUT_MS));
    // The gate caps the calls. A cap here would count the lines that await a late answer as well.
    const pool = (this.pool = new Pool(this.origin, { connect: this.connector }));
    const gate = (this.gate = new CallGate(limits, sharedPermits));
    const budget = (this.budget = new LoginBudget(sharedPermits));
    this.sessions = new SessionStore(
      limits.maxSessions,
      account ? [...accounts, account] : accounts,
      (session) => void this.parts.authenticator.logOut(session),
    );
    const authenticating = { pool, gate, budget, sessions: this.sessions, work };
    this.parts = {
      limits,
      work,
      authenticator: new Authenticator({ ...authenticating, version: () => this.version }),
      sizer: new BatchSizer(gate),
      hasFixedBatchSize: options.batchSize !== undefined,
      files: new FileChannel(this.origin, this.connector, limits.timeoutMs),
    };
  }

  get stats(): GridStats {
    const { active, queued } = this.gate.queue;
    return { active, queued, sessions: this.sessions.size, costs: this.parts.sizer.learnt };
  }

  /** False while calls fail fast. */
  get isAvailable(): boolean {
    return !this.gate.isFailingFast;
  }

  /** Makes no call, and is cheap enough for every operation. */
  connect(credentials: Credentials, options: ConnectOptions = {}): SessionConnection {
    const { caller = credentials.username, version = this.version } = options;
    const session = this.sessions.find(credentials);
    return new SessionConnection(this.parts, session, { ...options, caller, version });
  }

  /**
   * The version to use: the one in the settings, else the snapshot's, else the grid's highest. With
   * a snapshot it makes no call. Rejects with one sentence on what to change.
   */
  async findVersion(snapshotVersion?: string): Promise<string> {
    if (snapshotVersion !== undefined) return this.wantedVersion ?? snapshotVersion;
    const { account } = this.options;
    if (!account) {
      throw new Error(
        "Set WAPI_USERNAME and WAPI_PASSWORD, so that the grid's schema can be read.",
      );
    }
    const connect = (version: string): SessionConnection => this.connect(account, { version });
    return findVersion(connect, this.origin, this.wantedVersion);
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
    return (this.closing ??= this.finishAndLogOut());
  }

  /** Fails every call at once, and all later ones. A write that has left gets `OUTCOME_UNKNOWN`. */
  abort(): void {
    this.gate.shut();
    this.budget.shut();
    void this.parts.files.close();
    void this.pool.destroy();
  }

  private async finishAndLogOut(): Promise<void> {
    const { files, work, authenticator } = this.parts;
    await files.close();
    await work.finished();
    // One at a time: should the sessions be dead, the first 401 spares the grid the others.
    const deadline = Date.now() + LOGOUT_TIMEOUT_MS;
    for (const session of this.sessions.provenSessions()) {
      if (Date.now() < deadline) await authenticator.logOut(session);
    }
    this.abort();
    await this.pool.destroy();
  }

  private tryToConnect(): Promise<boolean> {
    const { protocol, host, hostname, port } = new URL(this.origin);
    const target = { protocol, host, hostname: hostname.replace(/^\[(.*)\]$/, '$1'), port };
    return new Promise((resolve) => {
      this.connector(target, (error, socket) => {
        socket?.destroy();
        resolve(error === null);
      });
    });
  }
}
