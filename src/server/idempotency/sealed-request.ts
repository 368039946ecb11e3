import { createCipheriv, createDecipheriv, hash, randomBytes, randomUUID } from 'node:crypto';
import type { GraphQLParams } from 'graphql-yoga';
import type { Caller } from '../caller.js';
import type { Claim } from './key-store.js';

const CIPHER = 'aes-256-gcm';
const IV_BYTES = 12;
const TAG_BYTES = 16;

/**
 * A request with a key, as a store may know it. A result may hold secrets, so it is encrypted, and
 * with a secret that only the key and the request itself give. Replicas need share nothing for it.
 */
export class SealedRequest {
  readonly claim: Claim;
  private readonly secret: Buffer;

  constructor(key: string, caller: Caller, operations: readonly GraphQLParams[], isBatch: boolean) {
    const asked = operations.map(({ query, operationName, variables }) => [
      query,
      operationName,
      variables,
    ]);
    // The caller's rights are part of the request, not of the key: after a change of scopes, a
    // repeat must neither write again nor be shown what was read under the old ones.
    const request = JSON.stringify([caller.id, key, isBatch, asked], inOrderOfNames);
    this.secret = hash('sha256', request, 'buffer');
    this.claim = {
      name: hash('sha256', JSON.stringify([caller.name, key]), 'base64url'),
      caller: caller.name,
      fingerprint: hash('sha256', this.secret, 'base64url'),
      owner: randomUUID(),
    };
  }

  seal(text: string): string {
    const iv = randomBytes(IV_BYTES);
    const cipher = createCipheriv(CIPHER, this.secret, iv);
    const body = [cipher.update(text), cipher.final()];
    return Buffer.concat([iv, cipher.getAuthTag(), ...body]).toString('base64');
  }

  open(sealed: string): string {
    const bytes = Buffer.from(sealed, 'base64');
    const decipher = createDecipheriv(CIPHER, this.secret, bytes.subarray(0, IV_BYTES));
    decipher.setAuthTag(bytes.subarray(IV_BYTES, IV_BYTES + TAG_BYTES));
    const body = bytes.subarray(IV_BYTES + TAG_BYTES);
    return Buffer.concat([decipher.update(body), decipher.final()]).toString();
  }
}

/** A client that builds its variables anew may write their members in another order. */
function inOrderOfNames(_name: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
