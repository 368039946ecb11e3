import type { Dispatcher } from 'undici';
import type { CallGate } from '../protection/call-gate.js';
import type { Ticket } from '../protection/call-queue.js';
import { exchange, NoAnswerError, type Answer, type HttpRequest } from '../transport/exchange.js';
import { FAILURE_WINDOW_MS, type LoginBudget } from './login-budget.js';
import { isSuccess } from '../transport/read-answer.js';
import { Scouting } from './scouting.js';
import { findCookie, usableLifeMs } from './session-cookie.js';
import type { Cookie, Session, SessionStore } from './session-store.js';

export type GridRequest = HttpRequest & Ticket;

/**
 * Sends each request under its session: with the cookie where there is one, and otherwise with the
 * password, which makes that request the login. A 401 means that the grid did nothing, so even a
 * write may follow its refused cookie with the password.
 */
export class Authenticator {
  /** One refused cookie ends the era of them all, since trying each would cost a 401 each. */
  private era = 0;
  private readonly scouting = new Scouting();

  constructor(
    private readonly pool: Dispatcher,
    private readonly gate: CallGate,
    private readonly budget: LoginBudget,
    private readonly store: SessionStore,
  ) {}

  liveCookie({ cookie }: Session): Cookie | undefined {
    return cookie?.era === this.era && Date.now() < cookie.usableUntil ? cookie : undefined;
  }

  async send(session: Session, request: GridRequest): Promise<Answer> {
    for (;;) {
      if (this.liveCookie(session)) {
        const answer = await this.sendWithCookie(session, request);
        if (answer) return answer;
      } else if (session.login) {
        await session.login;
      } else if (session.refusal && Date.now() < session.refusal.until) {
        return session.refusal.answer;
      } else {
        return this.logIn(session, request);
      }
    }
  }

  /**
   * Resolves to undefined when the session turns out to be over. Calls that overlap others carry
   * their own user's password as well. A good cookie wins over it, so it is no login; but should
   * the grid drop the session under them, they log in where each would have earned a 401.
   */
  sendWithCookie(session: Session, request: GridRequest): Promise<Answer | undefined> {
    const call = async (isAlone: boolean): Promise<Answer | undefined> => {
      // The era may have ended while this call waited for its turn.
      const cookie = this.liveCookie(session);
      if (!cookie) return undefined;
      const headers = ['cookie', cookie.pair];
      if (!isAlone) headers.push('authorization', session.authorization);
      const answer = await exchange(this.pool, request, headers);
      if (answer.status !== 401) {
        cookie.pair = findCookie(answer.headers) ?? cookie.pair;
        if (isSuccess(answer.status)) this.scouting.sawLiveSession();
        return answer;
      }
      if (cookie.era === this.era) {
        this.era += 1;
        this.budget.chargeRefusedCookie();
      }
      return undefined;
    };
    return this.scouting.run((isAlone) => this.gate.pass(request, () => call(isAlone)));
  }

  private logIn(session: Session, request: GridRequest): Promise<Answer> {
    const reservation = this.budget.reserve(session.isProven);
    const answer = reservation
      .then((settle) => this.sendWithPassword(session, request, settle))
      .finally(() => (session.login = undefined));
    // Those who wait for this login share a spent budget, but not the fate of its request.
    session.login = answer.then(
      () => undefined,
      () => reservation.then(() => undefined),
    );
    session.login.catch(() => undefined);
    return answer;
  }

  private async sendWithPassword(
    session: Session,
    request: GridRequest,
    settle: (hasFailed: boolean) => void,
  ): Promise<Answer> {
    let hasFailed = false;
    try {
      const answer = await this.gate.pass(request, () =>
        exchange(this.pool, request, ['authorization', session.authorization]),
      );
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
    if (answer.status === 401) {
      session.refusal = { answer, until: Date.now() + FAILURE_WINDOW_MS };
      this.store.setProven(session, false);
      return;
    }
    session.logins += 1;
    const pair = findCookie(answer.headers);
    if (pair !== undefined) {
      session.cookie = { pair, usableUntil: Date.now() + usableLifeMs(pair), era: this.era };
      this.scouting.sawLiveSession();
    }
    if (pair !== undefined || isSuccess(answer.status)) this.store.setProven(session, true);
  }
}
