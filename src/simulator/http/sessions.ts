import { randomBytes } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { LRUCache } from 'lru-cache';
import type { Context } from '../context.js';
import { numberOf, objectOf } from '../json.js';
import { forbidden, htmlRefusal } from '../refusal.js';
import { isSuperuser, type SimulatorUser } from '../users.js';

export interface Session {
  readonly id: string;
  readonly user: SimulatorUser;
  readonly createdAt: number;
  readonly timeoutMs: number;
  renewedAt: number;
}

export interface Credentials {
  readonly cookie?: string;
  readonly basic?: { readonly name: string; readonly password: string };
}

export function credentialsOf({ headers }: IncomingMessage): Credentials {
  const cookie = /(?:^|;\s*)ibapauth="?([^";]*)/.exec(headers.cookie ?? '')?.[1];
  const encoded = /^Basic (.+)$/i.exec(headers.authorization ?? '')?.[1];
  if (encoded === undefined) return { cookie };
  const [name = '', ...rest] = Buffer.from(encoded, 'base64').toString().split(':');
  return { cookie, basic: { name, password: rest.join(':') } };
}

export function cookieOf({ id, user, createdAt, renewedAt, timeoutMs }: Session): string {
  const parts = [
    'ip=127.0.0.1',
    'client=API',
    `group=${isSuperuser(user) ? 'admin-group' : 'limited-group'}`,
    `ctime=${Math.floor(createdAt / 1000)}`,
    `timeout=${Math.ceil(timeoutMs / 1000)}`,
    `mtime=${Math.floor(renewedAt / 1000)}`,
    ...(isSuperuser(user) ? ['su=1'] : []),
    'auth=LOCAL',
    `user=${encodeURIComponent(user.name)}`,
    id,
  ];
  return `ibapauth="${parts.join()}"; httponly; Path=/`;
}

/** Logins, their cookies, and the lock-out that follows too many failures. */
export class Sessions {
  // Bounded, because a client that ignores cookies opens a session with every call.
  private readonly open = new LRUCache<string, Session>({ max: 10_000 });
  private failures: number[] = [];
  private lockedUntil = 0;

  constructor(
    private readonly context: Context,
    private readonly timeoutMs?: number,
  ) {}

  get count(): number {
    return this.open.size;
  }

  /** A good cookie wins over Basic credentials, whoever they name. */
  authenticate({ cookie, basic }: Credentials, path: string): { session: Session; isNew: boolean } {
    const now = Date.now();
    if (now < this.lockedUntil) throw forbidden(path);
    const resumed = cookie === undefined ? undefined : this.resume(cookie, now);
    if (resumed) return { session: resumed, isNew: false };

    const user = basic && this.context.users.get(basic.name);
    if (!user || user.password !== basic.password) {
      const isStaleCookie = cookie !== undefined && !basic;
      if (!isStaleCookie || this.context.behaviour.staleCookieCountsAsFailure)
        this.noteFailure(now);
      throw htmlRefusal(401, 'The server could not verify that you may access this document.');
    }
    if (user.apiAccess === false) throw forbidden(path);
    return { session: this.logIn(user, now), isNew: true };
  }

  end(session: Session): void {
    this.open.delete(session.id);
  }

  endAll(): void {
    this.open.clear();
  }

  private resume(cookie: string, now: number): Session | undefined {
    const session = this.open.get(cookie.slice(cookie.lastIndexOf(',') + 1));
    if (!session) return undefined;
    if (now - session.renewedAt >= session.timeoutMs) {
      this.end(session);
      return undefined;
    }
    if (this.context.behaviour.slidingCookieExpiry) session.renewedAt = now;
    return session;
  }

  private logIn(user: SimulatorUser, now: number): Session {
    const security = objectOf(this.context.store.table('grid').rows[0]?.data.security_setting);
    if (security.disable_concurrent_login) {
      for (const other of [...this.open.values()]) if (other.user === user) this.end(other);
    }
    const timeoutMs = this.timeoutMs ?? numberOf(security.session_timeout) * 1000;
    const id = randomBytes(27).toString('base64');
    const session = { id, user, createdAt: now, renewedAt: now, timeoutMs };
    this.open.set(id, session);
    return session;
  }

  private noteFailure(now: number): void {
    const { lockout } = this.context.behaviour;
    if (!lockout) return;
    this.failures = [...this.failures.filter((time) => now - time < lockout.windowMs), now];
    if (this.failures.length < lockout.failures) return;
    this.lockedUntil = now + lockout.durationMs;
    this.failures = [];
  }
}
