import { LRUCache } from 'lru-cache';
import type { Credentials } from '../options.js';
import type { Answer, HttpHeaders } from '../transport/send-request.js';
import type { SettleLogin } from './login-budget.js';

export interface Cookie {
  pair: string;
  readonly usableUntil: number;
  /** The `Authenticator`'s generation when it was issued. */
  readonly generation: number;
}

/** A call that is under way with a password. */
export interface Login {
  /** Rejects only when the budget of failed logins kept the call from being made. */
  readonly ended: Promise<undefined>;
  /** Resolves if the call is slow and a quicker one could log in. */
  readonly overdue: Promise<SettleLogin>;
}

/** One user name with one password. */
export interface Session {
  readonly key: string;
  readonly identity: string;
  readonly authorization: string;
  /** Whether the password worked when it was last tried. */
  isProven: boolean;
  logins: number;
  cookie?: Cookie | undefined;
  login?: Login | undefined;
  refusal?: { readonly answer: Answer; readonly until: number } | undefined;
}

/** Proven sessions are kept apart from the others, so that wrong passwords cannot evict them. */
export class SessionStore {
  private readonly proven: LRUCache<string, Session>;
  private readonly unproven: LRUCache<string, Session>;
  private readonly ownKeys: ReadonlySet<string>;
  private created = 0;

  constructor(
    max: number,
    /** The operator's own, which must not have to compete with strangers for a first login. */
    ownAccounts: readonly Credentials[],
    onEvict: (session: Session) => void,
  ) {
    this.ownKeys = new Set(ownAccounts.map(keyOf));
    this.unproven = new LRUCache({ max });
    this.proven = new LRUCache({
      max,
      disposeAfter: (session, _key, reason) => {
        if (reason !== 'delete') onEvict(session);
      },
    });
    for (const account of ownAccounts.slice(-max)) this.find(account);
  }

  get size(): number {
    return this.proven.size;
  }

  find(credentials: Credentials): Session {
    const key = keyOf(credentials);
    const known = this.proven.get(key) ?? this.unproven.get(key);
    if (known) return known;
    this.created += 1;
    const session = {
      key,
      identity: `${credentials.username}#${this.created}`,
      authorization: `Basic ${Buffer.from(key).toString('base64')}`,
      isProven: false,
      logins: 0,
    };
    this.setProven(session, this.ownKeys.has(key));
    return session;
  }

  setProven(session: Session, isProven: boolean): void {
    session.isProven = isProven;
    const [from, to] = isProven ? [this.unproven, this.proven] : [this.proven, this.unproven];
    from.delete(session.key);
    to.set(session.key, session);
  }

  provenSessions(): Session[] {
    return [...this.proven.values()];
  }
}

function keyOf({ username, password }: Credentials): string {
  return `${username}:${password}`;
}

const DEFAULT_TIMEOUT_SECONDS = 600;
/** A cookie is given up early, since one that has expired costs a 401, which may count. */
const USABLE_SHARE = 0.9;

/** The `ibapauth=…` pair that an answer sets, quotes and all. */
export function findCookie(headers: HttpHeaders): string | undefined {
  const set = headers['set-cookie'];
  if (set === undefined) return undefined;
  const line = typeof set === 'string' ? set : set.findLast((each) => each.startsWith('ibapauth='));
  return /^ibapauth=(?:"[^"]+"|[^;"]+)/.exec(line ?? '')?.[0];
}

/** How long to use a cookie after its login. It is not known that use prolongs a session. */
export function usableLifeMs(cookie: string): number {
  const seconds = Number(/[",=]timeout=(\d+)/.exec(cookie)?.[1] ?? DEFAULT_TIMEOUT_SECONDS);
  return seconds * 1000 * USABLE_SHARE;
}
