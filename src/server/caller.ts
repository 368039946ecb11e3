import { hash } from 'node:crypto';
import type { Access } from '../planning/operation.js';
import type { Credentials } from '../wapi/options.js';
import type { SessionConnection } from '../wapi/session-connection.js';
import { accessOf, type Grant } from './options/scopes.js';
import type { WapiOptions } from './options/wapi-options.js';

/** What a caller may do, and under which login. */
export interface Rights {
  readonly access: Access;
  /** The login under which the grid sees this caller's work. */
  readonly credentials: Credentials;
  /** The name after `as:` in the caller's scopes. */
  readonly account?: string | undefined;
  /** Equal for equal scopes under one grid user. */
  readonly digest: string;
}

export interface Caller extends Rights {
  /** Goes into logs, and keys the rate limit and the queue. Holds no secret. */
  readonly name: string;
  /** Keys an answer that is kept: two callers of one name may differ in their rights. */
  readonly id: string;
  /** When the caller's token runs out, in milliseconds since the epoch. */
  readonly expiresAt?: number | undefined;
}

export interface Admitted {
  readonly caller: Caller;
  readonly connection: SessionConnection;
}

export function callerOf(name: string, rights: Rights, expiresAt?: number): Caller {
  return { ...rights, name, id: `${rights.digest}:${name}`, expiresAt };
}

/** Throws for an unknown account, so that the service account is never used in its place. */
export function rightsOf({ scopes, account }: Grant, wapi: WapiOptions): Rights {
  const { username, password } =
    (account === undefined ? wapi : wapi.accounts?.find(({ name }) => name === account)) ?? {};
  if (username === undefined || password === undefined) {
    throw new Error(`WAPI_ACCOUNTS has no account named "${account ?? ''}".`);
  }
  const access = accessOf(scopes);
  return {
    access,
    credentials: { username, password },
    account,
    digest: hash('sha256', JSON.stringify([username, access.key]), 'base64url'),
  };
}
