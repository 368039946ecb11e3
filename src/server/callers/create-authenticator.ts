import { isLoopback } from '../../wapi/address.js';
import { GatewayError } from '../../wapi/gateway-error.js';
import type { GatewayConfig } from '../options/gateway-options.js';
import { serviceAccount } from '../options/wapi-options.js';
import type { Logger } from '../telemetry/logger.js';
import type { Authenticate } from './caller.js';
import { gridLogin } from './grid-login.js';
import { accessOf, parseScope } from './scopes.js';
import { tokenLogin } from './token-login.js';

export async function createAuthenticator(
  { auth, wapi }: GatewayConfig,
  logger: Logger,
): Promise<Authenticate> {
  const credentials = serviceAccount(wapi);
  if (auth.mode === 'grid' || !credentials) return gridLogin;
  if (auth.mode === 'token') return tokenLogin(auth.tokens, credentials);
  if (auth.mode === 'jwt') {
    const { jwtLogin } = await import('./jwt-login.js');
    return jwtLogin(auth, credentials, logger);
  }

  const access = accessOf(auth.scopes.map(parseScope));
  // A gateway in its user's own server cannot see what that server listens on, only who calls.
  return (_authorization, address) => {
    if (address !== undefined && !auth.allowRemote && !isLoopback(address)) {
      throw new GatewayError(
        'FORBIDDEN',
        'With AUTH=none the gateway serves loopback only, unless AUTH_NONE_ALLOW_REMOTE is set.',
      );
    }
    return { name: `anonymous@${address ?? 'local'}`, access, credentials };
  };
}
