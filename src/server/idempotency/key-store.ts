/** How long a key lasts once its request has begun to write. */
export const KEY_LIFE_MS = 24 * 60 * 60 * 1000;

/** One request's hold on a key. Nothing in it gives away the key or the request. */
export interface Claim {
  /** Stands for the caller and the key. */
  readonly name: string;
  readonly caller: string;
  /** Equal for equal requests. */
  readonly fingerprint: string;
  /** Tells this request from a repeat of it. */
  readonly owner: string;
}

/** What is known of the request that has a key already. */
export interface Earlier {
  readonly fingerprint: string;
  /** `lost`: it had begun to write, and its replica has not been heard from since. */
  readonly stage: 'running' | 'lost' | 'done';
  /** Encrypted. A request that is done has none if there was no room for it. */
  readonly result?: string | undefined;
}

/** Each method rejects if it cannot do its work, with a GatewayError if it can say why. */
export interface KeyStore {
  /** Takes the key, or tells of the request that has it. */
  claim(claim: Claim): Promise<Earlier | undefined>;
  /** Says that the request still runs. */
  renew(claim: Claim): Promise<void>;
  /** From here on the key outlasts its replica. False if the claim has lapsed meanwhile. */
  beginWriting(claim: Claim): Promise<boolean>;
  finish(claim: Claim, result: string | undefined): Promise<void>;
  /** Frees the key of a request that has changed nothing. */
  release(claim: Claim): Promise<void>;
}
