import { setTimeout as delay } from 'node:timers/promises';
import type { Dispatcher } from 'undici';
import { graphqlRequest } from '../clients/graphql-client.js';
import { parseAs } from '../clients/http.js';
import type { Operation } from './operations.js';
import type { Random } from '../measure/random.js';

/** What a caller was told in the end. */
export interface Told {
  readonly verdict: 'done' | 'refused' | 'unknown';
  readonly address: string | undefined;
  readonly code: string | undefined;
}

interface Result {
  readonly data?: { readonly write?: { readonly aRecord?: { readonly ipv4addr: string } } | null };
  readonly errors?: readonly { readonly extensions?: { readonly code?: string } }[];
}

export interface CallerPlan {
  readonly dispatcher: Dispatcher;
  readonly originFor: (number: number, attempt: number) => string;
  readonly sendsKeys: boolean;
  readonly hangUpShare: number;
  readonly random: Random;
  readonly onFault: (name: string) => void;
}

const STATUSES_TO_RETRY = [409, 429, 503];
const LONGEST_PAUSE_MS = 500;
const GIVE_UP_AFTER_MS = 180_000;
const LATEST_HANG_UP_MS = 30;

/** Sends an operation until it has an answer, as the manual tells callers to. */
export async function sendUntilAnswered(
  plan: CallerPlan,
  operation: Operation,
  number: number,
): Promise<Told> {
  const hasKey = plan.sendsKeys && operation.kind !== 'read';
  const headers = hasKey ? { 'idempotency-key': `"operation-${number}"` } : {};
  const request = graphqlRequest(operation.query, operation.variables, headers);
  const deadline = performance.now() + GIVE_UP_AFTER_MS;
  for (let attempt = 0; performance.now() < deadline; attempt++) {
    const hangsUp = attempt === 0 && plan.random() < plan.hangUpShare;
    const signal = hangsUp
      ? AbortSignal.timeout(Math.ceil(plan.random() * LATEST_HANG_UP_MS))
      : undefined;
    const told = await plan.dispatcher
      .request({ ...request, origin: plan.originFor(number, attempt), signal })
      .then(async ({ statusCode, body }) => toldBy(statusCode, await body.text()))
      .catch(() => undefined);
    if (told) return told;
    if (signal?.aborted) plan.onFault('caller who hangs up');
    await delay(Math.min(LONGEST_PAUSE_MS, 5 * 2 ** attempt));
  }
  return { verdict: 'unknown', address: undefined, code: 'no answer' };
}

/** Undefined where the answer says to try again. */
function toldBy(status: number, text: string): Told | undefined {
  const { data, errors } = parseAs<Result>(text);
  const code = errors?.[0]?.extensions?.code;
  const address = data?.write?.aRecord?.ipv4addr;
  if (!errors || data?.write) return { verdict: 'done', address, code };
  if (code === 'OUTCOME_UNKNOWN') return { verdict: 'unknown', address, code };
  if (code === 'GRID_UNAVAILABLE' || STATUSES_TO_RETRY.includes(status)) return undefined;
  return { verdict: 'refused', address, code };
}
