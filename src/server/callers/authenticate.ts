import type { Model } from '../../model/model.js';
import type { Caller } from '../caller.js';
import { HttpRefusal, type RefusalDetails } from '../errors/http-refusal.js';
import type { GatewayConfig, Logger } from '../options/gateway-options.js';

export interface LoginParts {
  readonly config: GatewayConfig;
  readonly logger: Logger;
  /** The model being served, against which a token's scopes are checked. */
  readonly model: () => Model;
}

/** Tells who is calling from the `Authorization` header and the peer's address, or refuses. */
export type Authenticate = (
  authorization: string | null,
  address: string | undefined,
) => Caller | Promise<Caller>;

export function unauthenticated(
  scheme: 'Basic' | 'Bearer',
  message: string,
  { wapi }: RefusalDetails = {},
): HttpRefusal {
  const charset = scheme === 'Basic' ? ', charset="UTF-8"' : '';
  return new HttpRefusal(401, 'UNAUTHENTICATED', message, {
    wapi,
    headers: { 'www-authenticate': `${scheme} realm="wapi-graphql"${charset}` },
  });
}

export function bearerToken(authorization: string | null, what: string): string {
  const token = /^Bearer +(\S+)$/i.exec(authorization ?? '')?.[1];
  if (token !== undefined) return token;
  throw unauthenticated('Bearer', `Send ${what} in the header "Authorization: Bearer ...".`);
}
