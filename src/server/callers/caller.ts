import type { Access } from '../../planning/operation.js';
import type { Credentials } from '../../wapi/options.js';
import { HttpRefusal, type RefusalDetails } from '../errors/http-refusal.js';

export interface Caller {
  /** Goes into logs, and keys the rate limit and the queue. Holds no secret. */
  readonly name: string;
  readonly access: Access;
  /** The login under which the grid sees this caller's work. */
  readonly credentials: Credentials;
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
