import { GatewayError } from '../../wapi/gateway-error.js';
import type { SessionConnection } from '../../wapi/session-connection.js';
import type { Grid } from '../../wapi/grid.js';
import { HttpRefusal } from '../errors/http-refusal.js';
import type { Exchange } from '../exchange.js';
import type { GatewayConfig } from '../options/gateway-options.js';
import type { RateLimiter } from '../redis/rate-limiter.js';
import type { Telemetry } from '../telemetry/telemetry.js';
import { unauthenticated, type Authenticate, type Caller } from './caller.js';
import { checkHost, checkOrigin } from './check-origin.js';

export interface Admitted {
  readonly caller: Caller;
  readonly connection: SessionConnection;
}

export interface AdmissionParts {
  readonly config: GatewayConfig;
  readonly grid: Grid;
  readonly authenticate: Authenticate;
  readonly rateLimiter: RateLimiter | undefined;
  readonly telemetry: Telemetry;
  readonly isClosing: () => boolean;
}

/** Decides who may come in, before a byte of their request's body is read. */
export async function admit(exchange: Exchange, parts: AdmissionParts): Promise<undefined> {
  const { config, grid, telemetry } = parts;
  const { request, address } = exchange;
  if (parts.isClosing()) {
    throw new GatewayError('GRID_UNAVAILABLE', 'The gateway is shutting down.', {
      retryAfterSeconds: 1,
    });
  }
  checkHost(request, config);
  checkOrigin(request, config);
  const caller = await parts.authenticate(request.headers.get('authorization'), address);
  const connection = grid.connect(caller.credentials, {
    caller: caller.name,
    signal: request.signal,
    onCall: (report) => telemetry.called(exchange, report),
  });
  // Introspection and "did you mean" give the schema away without any call to the grid, so the
  // login is proved first. Until then the name is only a claim: it may be a mistyped password,
  // which must not be logged, or a stranger's, who must not spend its owner's allowance.
  if (config.auth.mode === 'grid') await connection.logIn().catch(challengeAgain);
  exchange.admitted = { caller, connection };
  await parts.rateLimiter?.consume(caller.name).catch(tooManyRequests);
}

function challengeAgain(error: unknown): never {
  const isWrongLogin = error instanceof GatewayError && error.code === 'UNAUTHENTICATED';
  throw isWrongLogin ? unauthenticated('Basic', error.message, error) : error;
}

function tooManyRequests(error: unknown): never {
  if (!(error instanceof GatewayError)) throw error;
  throw new HttpRefusal(429, error.code, error.message, error);
}
