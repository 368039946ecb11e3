import type { Model } from '../../model/model.js';
import type { CallReport } from '../../wapi/call-report.js';
import { GatewayError } from '../../wapi/gateway-error.js';
import type { Grid } from '../../wapi/grid.js';
import type { Admitted, Caller } from '../caller.js';
import { HttpRefusal } from '../errors/http-refusal.js';
import type { RateLimiter } from '../redis/rate-limiter.js';
import { unauthenticated, type Authenticate, type LoginParts } from './authenticate.js';
import { checkHost, checkOrigin, type HeaderReader } from './check-origin.js';
import { checkGivenScopes } from './check-scopes.js';
import { createLogin } from './logins.js';

/** Node's own server allows a quarter of this for all headers, but `fetch` and sockets have none. */
const LONGEST_LOGIN = 65_536;

/** What a request or a WebSocket brings to be admitted. */
export interface AdmissionRequest {
  readonly headers: HeaderReader;
  /** The peer's IP address; unknown for a call of `fetch` or on a Unix socket. */
  readonly address: string | undefined;
  /** Aborted when the caller hangs up. */
  readonly signal?: AbortSignal | undefined;
  readonly onCall?: ((report: CallReport) => void) | undefined;
  /** Called before the rate is charged, so that a refusal for it is logged with its caller. */
  readonly onLogin?: ((admitted: Admitted) => void) | undefined;
}

export interface AdmissionOptions extends LoginParts {
  readonly grid: Grid;
  readonly rateLimiter: RateLimiter | undefined;
  readonly isClosing: () => boolean;
}

export async function createAdmission(options: AdmissionOptions): Promise<Admission> {
  return new Admission(options, await createLogin(options));
}

/** Decides who may come in, before a byte of their request's body is read. */
export class Admission {
  constructor(
    private readonly options: AdmissionOptions,
    private readonly authenticate: Authenticate,
  ) {}

  async admit({ headers, address, signal, onCall, onLogin }: AdmissionRequest): Promise<Admitted> {
    const { config, grid, isClosing } = this.options;
    if (isClosing()) {
      throw new GatewayError('GRID_UNAVAILABLE', 'The gateway is shutting down.', {
        retryAfterSeconds: 1,
      });
    }
    this.checkSite(headers);
    const caller = await this.authenticate(loginIn(headers), address);
    const connection = grid.connect(caller.credentials, { caller: caller.name, signal, onCall });
    // Introspection and "did you mean" give the schema away without any call to the grid, so the
    // login is proved first. Until then the name is only a claim: it may be a mistyped password,
    // which must not be logged, or a stranger's, who must not spend its owner's allowance.
    if (config.auth.mode === 'grid') await connection.logIn().catch(challengeAgain);
    const admitted = { caller, connection };
    onLogin?.(admitted);
    await this.charge(caller, 1);
    return admitted;
  }

  /** Refuses what a browser sends for a page on another site. It needs no login. */
  checkSite(headers: HeaderReader): void {
    checkHost(headers, this.options.config);
    checkOrigin(headers, this.options.config);
  }

  /** Counts operations against the caller's `RATE_LIMIT`. */
  async charge({ name }: Caller, count: number): Promise<void> {
    if (count > 0) await this.options.rateLimiter?.consume(name, count).catch(tooManyRequests);
  }

  /** Throws if a scope in the settings misspells a type that it excludes. */
  checkScopes(model: Model): void {
    checkGivenScopes(this.options.config, model, this.options.logger);
  }
}

function loginIn(headers: HeaderReader): string | null {
  const login = headers.get('authorization');
  if (login === null || login.length <= LONGEST_LOGIN) return login;
  const message = `The Authorization header has more than ${LONGEST_LOGIN} characters.`;
  throw new HttpRefusal(431, 'LIMIT_EXCEEDED', message);
}

function challengeAgain(error: unknown): never {
  const isWrongLogin = error instanceof GatewayError && error.code === 'UNAUTHENTICATED';
  throw isWrongLogin ? unauthenticated('Basic', error.message, error) : error;
}

function tooManyRequests(error: unknown): never {
  if (!(error instanceof GatewayError)) throw error;
  throw new HttpRefusal(429, error.code, error.message, error);
}
