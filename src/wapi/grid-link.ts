import { Pool, type buildConnector } from 'undici';
import { Authenticator } from './sessions/authenticator.js';
import { CallGate } from './protection/call-gate.js';
import { FileChannel } from './transport/file-channel.js';
import { limitsOf, type GridLimits, type GridOptions } from './options.js';
import { LoginBudget } from './sessions/login-budget.js';
import { SessionStore, type Session } from './sessions/session-store.js';
import { createConnector } from './transport/tls-connector.js';
import { WorkTracker } from './work-tracker.js';

const CONNECT_TIMEOUT_MS = 10_000;
const LOGOUT_TIMEOUT_MS = 5000;

/** The parts that all connections to one grid share. */
export class GridLink {
  readonly limits: GridLimits;
  readonly connector: buildConnector.connector;
  readonly gate: CallGate;
  readonly sessions: SessionStore;
  readonly authenticator: Authenticator;
  readonly files: FileChannel;
  readonly work = new WorkTracker();
  private readonly pool: Pool;

  constructor(
    readonly origin: string,
    /** Changes only while `openGrid` looks for the right one. */
    public version: string,
    options: GridOptions,
  ) {
    const { sharedPermits, account } = options;
    this.limits = limitsOf(options);
    const { concurrency, timeoutMs, maxSessions } = this.limits;
    this.connector = createConnector(options, Math.min(timeoutMs, CONNECT_TIMEOUT_MS));
    this.pool = new Pool(origin, { connect: this.connector, connections: concurrency });
    this.files = new FileChannel(origin, this.connector, this.limits, this.work);
    this.gate = new CallGate(this.limits, sharedPermits);
    this.sessions = new SessionStore(maxSessions, (session) => void this.logOut(session));
    const budget = new LoginBudget(sharedPermits);
    this.authenticator = new Authenticator(this.pool, this.gate, budget, this.sessions);
    // The operator's own account must not have to compete with strangers for its first login.
    for (const own of [account ?? [], options.accounts ?? []].flat())
      this.sessions.setProven(this.sessions.find(own), true);
  }

  async close(): Promise<void> {
    await this.files.close();
    await this.work.finished();
    // One at a time: should the sessions be dead, the first 401 spares the grid the others.
    const deadline = Date.now() + LOGOUT_TIMEOUT_MS;
    for (const session of this.sessions.provenSessions()) {
      if (Date.now() < deadline) await this.logOut(session);
    }
    await this.pool.destroy();
  }

  private async logOut(session: Session): Promise<void> {
    const cookie = this.authenticator.liveCookie(session);
    if (!cookie) return;
    // Calls that still hold this session must log in again, not send the cookie that ends here.
    session.cookie = undefined;
    this.work.begin();
    try {
      await this.authenticator.sendWithCookie(
        { ...session, cookie },
        {
          method: 'POST',
          target: `/wapi/v${this.version}/logout`,
          json: undefined,
          timeoutMs: LOGOUT_TIMEOUT_MS,
          caller: session.identity,
          isBackground: false,
          signal: undefined,
        },
      );
    } catch {
      // The grid ends the session by itself when its time is up.
    } finally {
      this.work.end();
    }
  }
}
