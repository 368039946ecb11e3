import type { Logger } from '../telemetry/logger.js';
import type { Authenticate, LoginParts } from './authenticate.js';
import { createLogin } from './logins.js';

/** @deprecated Use `createAdmission`. */
export function createAuthenticator(
  config: LoginParts['config'],
  logger: Logger,
): Promise<Authenticate> {
  const model = (): never => {
    throw new Error('Use createAdmission.');
  };
  return createLogin({ config, logger, model });
}
