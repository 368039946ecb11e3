import { setTimeout as delay } from 'node:timers/promises';
import { LONG_STEP_MS } from '../../model/pausable.js';
import type { GatewayParts } from '../gateway-parts.js';
import type { RequestState } from '../request-state.js';
import type { GatewayPlugin } from './gateway-plugin.js';

/** A shorter body is quick to check, so a slow phase means that the gateway is busy with others. */
const LONG_BODY = 10_000;
/** A busy gateway always has other requests, so a pause is at most this share of its phase. */
const LONGEST_PAUSE = 0.5;
const LOOK_EVERY_MS = 2;

/**
 * Reading, validating and measuring a long request each hold the event loop, and cannot be cut into
 * pieces. After each, the requests that it has held up get to end, and so never wait for the sum.
 */
export function usePauses({ work }: GatewayParts): GatewayPlugin {
  const resumedAt = new WeakMap<RequestState, number>();
  const letOthersEnd = async (state: RequestState, mostMs: number): Promise<void> => {
    const until = performance.now() + mostMs;
    do await delay(LOOK_EVERY_MS);
    while (work.count > 1 && performance.now() < until);
    resumedAt.set(state, performance.now());
  };
  const pause = ({
    context: { state },
  }: {
    context: { state: RequestState };
  }): Promise<void> | undefined => {
    // A batch has pauses of its own, which keep its reads together.
    if (state.bodyLength < LONG_BODY || state.isBatch) return undefined;
    const phaseMs = performance.now() - (resumedAt.get(state) ?? state.bodyReadAt);
    return phaseMs < LONG_STEP_MS ? undefined : letOthersEnd(state, phaseMs * LONGEST_PAUSE);
  };
  return { onParams: pause, onContextBuilding: pause, onExecute: pause };
}
