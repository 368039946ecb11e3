import type { Dispatcher } from 'undici';
import { ROOT_SCHEMA_CALL, type WapiCall } from '../connection.js';
import type { CallGate } from '../protection/call-gate.js';
import type { Ticket } from '../protection/call-queue.js';
import {
  isSuccess,
  NoAnswerError,
  sendRequest,
  toHttpRequest,
  type Answer,
  type HttpRequest,
} from '../transport/send-request.js';
import type { WorkTracker } from '../work-tracker.js';
import { HEAD_START_MS, HeadStart } from './head-start.js';
import { FAILURE_WINDOW_MS, type LoginBudget, type SettleLogin } from './login-budget.js';
import {
  findCookie,
  usableLifeMs,
  type Cookie,
  type Login,
  type Session,
  type SessionStore,
} from './session-store.js';

export const LOGOUT_TIMEOUT_MS = 5000;
/** Each holds a permit of the login budget for as long as it takes, and some must stay free. */
const MOST_LOGINS_THAT_MAY_BE_SLOW = 2;

const LOGOUT_CALL: WapiCall = { method: 'POST', path: 'logout', effect: 'read' };

export interface AuthenticatorParts {
  readonly pool: Dispatcher;
  readonly gate: CallGate;
  readonly budget: LoginBudget;
  readonly sessions: SessionStore;
  readonly work: WorkTracker;
  /** The WAPI version for calls that no caller has asked for. */
  readonly version: () => string;
}

/**
 * Sends each request under its session: with the cookie where there is one, and otherwise with the
 * password, which makes that request the login. A 401 means that the grid did nothing, so even a
 * write may follow its refused cookie with the password.
 */
export class Authenticator {
  /** One refused cookie ends the generation of them all, since trying each would cost a 401 each. */
  private generation = 0;
  private loginsThatMayBeSlow = 0;
  private readonly headStart = new HeadStart();

  constructor(private readonly parts: AuthenticatorParts) {}

  liveCookie({ cookie }: Session): Cookie | undefined {
    const isLive = cookie?.generation === this.generation && Date.now() < cookie.usableUntil;
    return isLive ? cookie : undefined;
  }

  async send(session: Session, request: HttpRequest, ticket: Ticket): Promise<Answer> {
    let hasTriedQuickLogin = false;
    for (;;) {
      if (this.liveCookie(session)) {
        const answer = await this.passWithCookie(session, request, ticket);
        if (answer) return answer;
      } else if (session.login) {
        await this.waitForLogin(session, ticket, request.timeoutMs);
      } else if (session.refusal && Date.now() < session.refusal.until) {
        return session.refusal.answer;
      } else if (!hasTriedQuickLogin && this.needsQuickLogin(session, request)) {
        hasTriedQuickLogin = true;
        await this.logInQuickly(session, ticket, request.timeoutMs).catch(asUnsent);
      } else {
        return this.logIn(session, request, ticket);
      }
    }
  }

  /** The call that logs in may be a slow search. Then the first who waits makes a quick one. */
  async waitForLogin(session: Session, ticket: Ticket, timeoutMs: number): Promise<void> {
    const { login } = session;
    const settleSlowLogin = login && (await Promise.race([login.ended, login.overdue]));
    if (!settleSlowLogin || !session.login) return;
    if (session.login === login) {
      this.logInQuickly(session, { ...ticket, signal: undefined }, timeoutMs).then(
        (answer) => {
          // The password is right, so the slow call need not keep other logins waiting either.
          if (isSuccess(answer.status)) settleSlowLogin(false);
        },
        () => undefined,
      );
    }
    await Promise.race([login.ended, session.login.ended]);
  }

  async logOut(session: Session): Promise<void> {
    const cookie = this.liveCookie(session);
    if (!cookie) return;
    // Calls that still hold this session must log in again, not send the cookie that ends here.
    session.cookie = undefined;
    const request = this.ownRequest(LOGOUT_CALL, LOGOUT_TIMEOUT_MS);
    const ticket = { caller: session.identity, isBackground: false, signal: undefined };
    this.parts.work.begin();
    try {
      await this.passWithCookie({ ...session, cookie }, request, ticket);
    } catch {
      // The grid ends the session by itself when its time is up.
    } finally {
      this.parts.work.end();
    }
  }

  private ownRequest(call: WapiCall, timeoutMs: number): HttpRequest {
    return toHttpRequest(this.parts.version(), call, timeoutMs);
  }

  private pass<Result extends Answer | undefined>(
    session: Session,
    ticket: Ticket,
    call: () => Promise<Result>,
  ): Promise<Result> {
    return this.parts.gate.pass(ticket, call, async (timeoutMs) => {
      const request = this.ownRequest(ROOT_SCHEMA_CALL, timeoutMs);
      if (this.liveCookie(session)) return this.sendWithCookie(session, request, false);
      const settle = await this.parts.budget.reserve(session.isProven);
      return this.tryPassword(session, settle, () => this.sendWithPassword(session, request));
    });
  }

  private passWithCookie(
    session: Session,
    request: HttpRequest,
    ticket: Ticket,
  ): Promise<Answer | undefined> {
    return this.headStart.run((isAlone) =>
      this.pass(session, ticket, () => this.sendWithCookie(session, request, isAlone)),
    );
  }

  /**
   * Resolves to undefined when the session turns out to be over. Calls that overlap others carry
   * their own user's password as well. A good cookie wins over it, so it is no login; but should
   * the grid drop the session under them, they log in where each would have earned a 401.
   */
  private async sendWithCookie(
    session: Session,
    request: HttpRequest,
    isAlone: boolean,
  ): Promise<Answer | undefined> {
    // The generation may have ended while this call waited for its turn.
    const cookie = this.liveCookie(session);
    if (!cookie) return undefined;
    const headers = ['cookie', cookie.pair];
    if (!isAlone) headers.push('authorization', session.authorization);
    const answer = await sendRequest(this.parts.pool, request, headers);
    if (answer.status !== 401) {
      cookie.pair = findCookie(answer.headers) ?? cookie.pair;
      if (isSuccess(answer.status)) this.headStart.sawLiveSession();
      return answer;
    }
    if (cookie.generation === this.generation) {
      this.generation += 1;
      this.parts.budget.chargeRefusedCookie();
    }
    return undefined;
  }

  private sendWithPassword(session: Session, request: HttpRequest): Promise<Answer> {
    return sendRequest(this.parts.pool, request, ['authorization', session.authorization]);
  }

  private needsQuickLogin(session: Session, request: HttpRequest): boolean {
    const isFull = this.loginsThatMayBeSlow >= MOST_LOGINS_THAT_MAY_BE_SLOW;
    return isFull && canBeOvertaken(session, request);
  }

  private logInQuickly(session: Session, ticket: Ticket, timeoutMs: number): Promise<Answer> {
    return this.logIn(session, this.ownRequest(ROOT_SCHEMA_CALL, timeoutMs), ticket);
  }

  private logIn(session: Session, request: HttpRequest, ticket: Ticket): Promise<Answer> {
    let timer: NodeJS.Timeout | undefined;
    let onOverdue: (settle: SettleLogin) => void;
    const send = (): Promise<Answer> =>
      this.pass(session, ticket, () => this.sendWithPassword(session, request));
    const mayBeSlow = canBeOvertaken(session, request);
    if (mayBeSlow) this.loginsThatMayBeSlow += 1;
    const reservation = this.parts.budget.reserve(session.isProven);
    const answer = reservation
      .then((settle) => {
        if (mayBeSlow) timer = setTimeout(() => onOverdue(settle), HEAD_START_MS);
        return this.tryPassword(session, settle, send);
      })
      .finally(() => {
        clearTimeout(timer);
        if (mayBeSlow) this.loginsThatMayBeSlow -= 1;
        if (session.login === login) session.login = undefined;
      });
    const login: Login = {
      // Those who wait for this login share a spent budget, but not the fate of its request.
      ended: answer.then(
        () => undefined,
        () => reservation.then(() => undefined),
      ),
      overdue: new Promise((resolve) => (onOverdue = resolve)),
    };
    login.ended.catch(() => undefined);
    session.login = login;
    return answer;
  }

  private async tryPassword(
    session: Session,
    settle: SettleLogin,
    send: () => Promise<Answer>,
  ): Promise<Answer> {
    let hasFailed = false;
    try {
      const answer = await send();
      this.learnFromLogin(session, answer);
      // A 403 to a password that has never worked may be the lock-out itself.
      hasFailed = answer.status === 401 || (answer.status === 403 && !session.isProven);
      return answer;
    } catch (error) {
      hasFailed = !session.isProven && error instanceof NoAnswerError && error.mayHaveArrived;
      throw error;
    } finally {
      settle(hasFailed);
    }
  }

  private learnFromLogin(session: Session, answer: Answer): void {
    const { sessions } = this.parts;
    if (answer.status === 401) {
      session.refusal = { answer, until: Date.now() + FAILURE_WINDOW_MS };
      sessions.setProven(session, false);
      return;
    }
    session.logins += 1;
    const pair = findCookie(answer.headers);
    if (pair !== undefined) {
      const usableUntil = Date.now() + usableLifeMs(pair);
      const cookie = { pair, usableUntil, generation: this.generation };
      // A quicker login has overtaken this one, and calls are using its cookie.
      if (this.liveCookie(session)) void this.logOut({ ...session, cookie });
      else session.cookie = cookie;
      this.headStart.sawLiveSession();
    }
    if (pair !== undefined || isSuccess(answer.status)) sessions.setProven(session, true);
  }
}

/** A password that has never worked is not tried by a second call, which could cost two 401s. */
function canBeOvertaken({ isProven }: Session, { target }: HttpRequest): boolean {
  return isProven && !target.endsWith('/?_schema=1');
}

/** Whatever became of a login, the request that it was made for has not left. */
function asUnsent(error: unknown): never {
  throw error instanceof NoAnswerError ? new NoAnswerError(error.cause, false) : error;
}
