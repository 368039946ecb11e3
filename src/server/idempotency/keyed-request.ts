import { setTimeout as delay } from 'node:timers/promises';
import type { WapiCall, WapiConnection } from '../../wapi/connection.js';
import { GatewayError } from '../../wapi/gateway-error.js';
import type { Json } from '../../wapi/json.js';
import { HttpRefusal } from '../errors/http-refusal.js';
import type { RequestState } from '../request-state.js';
import type { Earlier, KeyStore } from './key-store.js';
import { SealedRequest } from './sealed-request.js';

const RENEW_EVERY_MS = 1000;
const LONGEST_RESULT = 8 * 2 ** 20;
/** An outcome that Redis could not take is offered to it again for five minutes. */
const RETRY_EVERY_MS = 250;
const MOST_RETRIES = 1200;

/** What becomes of a request with a key: it runs, is given an earlier result, or is refused. */
export type Verdict =
  | { readonly is: 'first' }
  | { readonly is: 'repeat'; readonly result: string }
  | { readonly is: 'refused'; readonly error: GatewayError };

/** One request that has a mutation and an `Idempotency-Key`. */
export class KeyedRequest {
  verdict: Verdict | undefined;
  private sealed: SealedRequest | undefined;
  private claiming: Promise<Verdict> | undefined;
  private writing: Promise<void> | undefined;
  private renewal: NodeJS.Timeout | undefined;
  private hasEffect = false;
  private wasRefusedByGrid = false;

  constructor(
    private readonly key: string,
    private readonly state: RequestState,
    private readonly store: KeyStore,
  ) {}

  /** The operations of a batch all get one verdict. */
  claim(): Promise<Verdict> {
    return (this.claiming ??= this.decide().then((verdict) => (this.verdict = verdict)));
  }

  /** The connection, with no write leaving before the store knows that one may have. */
  guard(connection: WapiConnection): WapiConnection {
    return {
      identity: connection.identity,
      batchPlanner: connection.batchPlanner,
      withOptions: (changes) => this.guard(connection.withOptions(changes)),
      send: (call) =>
        call.effect === 'read' ? connection.send(call) : this.write(connection, call),
    };
  }

  /** For a mutation of the user's own, of whose effects the gateway sees nothing. */
  async assumeEffect(): Promise<void> {
    await this.beginWriting();
    this.hasEffect = true;
  }

  /** Keeps the result for a repeat, or frees the key if a repeat should run. Never rejects. */
  async settle(resultOf: () => string | undefined): Promise<void> {
    const { sealed, store, state } = this;
    if (!sealed || !this.renewal) return;
    clearInterval(this.renewal);
    this.renewal = undefined;
    const isFinal = this.wasRefusedByGrid && !state.errorCodes.includes('GRID_UNAVAILABLE');
    if (!this.hasEffect && !isFinal) return persist(() => store.release(sealed.claim));
    const text = resultOf();
    const result = text && text.length <= LONGEST_RESULT ? sealed.seal(text) : undefined;
    return persist(() => store.finish(sealed.claim, result));
  }

  private async decide(): Promise<Verdict> {
    const { entry, params, isBatch } = this.state;
    const sealed = (this.sealed = new SealedRequest(this.key, entry.caller, params, isBatch));
    const { store } = this;
    let earlier: Earlier | undefined;
    try {
      earlier = await store.claim(sealed.claim);
    } catch (error) {
      return { is: 'refused', error: error instanceof GatewayError ? error : notRecorded() };
    }
    if (earlier) return verdictOn(earlier, sealed);
    const renew = (): void => void store.renew(sealed.claim).catch(() => undefined);
    this.renewal = setInterval(renew, RENEW_EVERY_MS).unref();
    return { is: 'first' };
  }

  private beginWriting(): Promise<void> {
    const begin = async (): Promise<void> => {
      const claim = this.renewal && this.sealed?.claim;
      if (!claim || !(await this.store.beginWriting(claim).catch(() => false))) throw notRecorded();
    };
    return (this.writing ??= begin());
  }

  private async write(connection: WapiConnection, call: WapiCall): Promise<Json> {
    await this.beginWriting();
    try {
      const answer = await connection.send(call);
      this.hasEffect = true;
      return answer;
    } catch (error) {
      if (!(error instanceof GatewayError) || error.code === 'OUTCOME_UNKNOWN') {
        this.hasEffect = true;
      } else if (error.wapi && error.code !== 'UNAUTHENTICATED') {
        this.wasRefusedByGrid = true;
      }
      throw error;
    }
  }
}

function verdictOn({ fingerprint, stage, result }: Earlier, sealed: SealedRequest): Verdict {
  const refused = (error: GatewayError): Verdict => ({ is: 'refused', error });
  if (fingerprint !== sealed.claim.fingerprint) {
    const message =
      'This Idempotency-Key belongs to another request, or to one with other scopes; give each request a key of its own.';
    return refused(new HttpRefusal(422, 'BAD_USER_INPUT', message));
  }
  if (stage === 'running') {
    const message =
      'The first request with this Idempotency-Key is still under way; ask again soon.';
    return refused(new HttpRefusal(409, 'CONFLICT', message, { retryAfterSeconds: 1 }));
  }
  if (result !== undefined) return { is: 'repeat', result: sealed.open(result) };
  const cause =
    stage === 'lost'
      ? 'The gateway stopped while it wrote for the first request with this Idempotency-Key'
      : 'The first request with this Idempotency-Key has ended, but there was no room to keep its result';
  const advice = 'Nothing was sent again; read the grid to see what took effect.';
  return refused(new GatewayError('OUTCOME_UNKNOWN', `${cause}. ${advice}`));
}

function notRecorded(): GatewayError {
  return new GatewayError(
    'GRID_UNAVAILABLE',
    'The Idempotency-Key could not be recorded in Redis, so the write was not sent.',
    { retryAfterSeconds: 1 },
  );
}

/** Resolves after the first try. The caller has their result either way, and need not wait. */
async function persist(record: () => Promise<void>): Promise<void> {
  const succeeds = (): Promise<boolean> =>
    record().then(
      () => true,
      () => false,
    );
  const retry = async (): Promise<void> => {
    for (let tries = 0; tries < MOST_RETRIES; tries += 1) {
      await delay(RETRY_EVERY_MS, undefined, { ref: false });
      if (await succeeds()) return;
    }
  };
  if (!(await succeeds())) void retry();
}
