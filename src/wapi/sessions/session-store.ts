import { LRUCache } from 'lru-cache';
import type { Answer } from '../transport/exchange.js';
import type { Credentials } from '../options.js';

export interface Cookie {
  pair: string;
  readonly usableUntil: number;
  /** The era of `Authenticator` in which it was issued. */
  readonly era: number;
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
  /** Settles when the login under way has. */
  login?: Promise<void> | undefined;
  refusal?: { readonly answer: Answer; readonly until: number } | undefined;
}

/** Proven sessions are kept apart from the others, so that wrong passwords cannot evict them. */
export class SessionStore {
  private readonly proven: LRUCache<string, Session>;
  private readonly unproven: LRUCache<string, Session>;
  private created = 0;

  constructor(max: number, onEvict: (session: Session) => void) {
    this.unproven = new LRUCache({ max });
    this.proven = new LRUCache({
      max,
      disposeAfter: (session, _key, reason) => {
        if (reason !== 'delete') onEvict(session);
      },
    });
  }

  get size(): number {
    return this.proven.size;
  }

  find({ username, password }: Credentials): Session {
    const key = `${username}:${password}`;
    const known = this.proven.get(key) ?? this.unproven.get(key);
    if (known) return known;
    this.created += 1;
    const session = {
      key,
      identity: `${username}#${this.created}`,
      authorization: `Basic ${Buffer.from(key).toString('base64')}`,
      isProven: false,
      logins: 0,
    };
    this.unproven.set(key, session);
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
