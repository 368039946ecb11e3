import { LONG_STEP_MS, letOthersEnd } from '../../model/pausable.js';
import type { RequestState } from '../request-state.js';
import type { GatewayPlugin } from './gateway-plugin.js';

/** A shorter body is quick to check, so a slow phase means that the gateway is busy with others. */
const LONG_BODY = 10_000;

/**
 * Reading, validating and coercing a long request each hold the event loop, and cannot be cut into
 * pieces. Pauses between them keep other callers from waiting for the sum of all three.
 */
export function usePauses(): GatewayPlugin {
  const resumedAt = new WeakMap<RequestState, number>();
  const pause = ({
    context: { state },
  }: {
    context: { state: RequestState };
  }): Promise<void> | undefined => {
    // A batch has pauses of its own, which keep its reads together.
    if (state.bodyLength < LONG_BODY || state.isBatch) return undefined;
    if (performance.now() - (resumedAt.get(state) ?? state.startedAt) < LONG_STEP_MS)
      return undefined;
    return letOthersEnd().then(() => void resumedAt.set(state, performance.now()));
  };
  return { onParams: pause, onContextBuilding: pause, onExecute: pause };
}
