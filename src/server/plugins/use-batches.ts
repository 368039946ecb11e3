import { setImmediate as nextTurn } from 'node:timers/promises';
import { OperationTypeNode } from 'graphql';
import { TURN_MS } from '../../model/pausable.js';
import { badInput } from '../../wapi/gateway-error.js';
import { HttpRefusal, limitExceeded, malformed } from '../errors/http-refusal.js';
import type { GatewayParts } from '../gateway-parts.js';
import type { RequestState } from '../request-state.js';
import type { GatewayPlugin } from './gateway-plugin.js';

/** One operation of a batch. */
class Member {
  isMutation = false;
  /** Its document has been validated, or it has ended before that. */
  readonly ready = new Latch();
  readonly done = new Latch();
}

class Batch {
  /** By their contexts, in the order of the request. */
  readonly members = new Map<object, Member>();
  private lastStart = Promise.resolve();
  private pausedAt = performance.now();

  /** Other requests get a turn between documents that take long to parse and validate. */
  nextStart(): Promise<void> {
    return (this.lastStart = this.lastStart.then(async () => {
      if (performance.now() - this.pausedAt < TURN_MS) return;
      await nextTurn();
      this.pausedAt = performance.now();
    }));
  }
}

class Latch {
  open!: () => void;
  readonly opened = new Promise<void>((resolve) => (this.open = resolve));
}

/**
 * Takes a JSON array of operations. Yoga would start each as soon as it can. Here queries start
 * together, so that their reads leave in one call, and a mutation runs alone, in its turn.
 */
export function useBatches({ config, admission }: GatewayParts): GatewayPlugin {
  const { maxBatch } = config.limits;
  const batches = new WeakMap<RequestState, Batch>();
  return {
    onRequestParse: ({ serverContext: { state } }) => ({
      async onRequestParseDone({ requestParserResult: operations }) {
        if (!Array.isArray(operations)) return;
        if (operations.length === 0) throw malformed('The batch has no operation.');
        if (operations.length > maxBatch) {
          const tooMany = limitExceeded('The batch has more operations', 'MAX_BATCH', maxBatch);
          throw new HttpRefusal(413, tooMany.code, tooMany.message);
        }
        // Admission has charged for the first.
        if (operations.length > 1)
          await admission.charge(state.entry.caller, operations.length - 1);
        state.isBatch = true;
        batches.set(state, new Batch());
      },
    }),

    instrumentation: {
      // The one hook that sees every operation begin, in order, and end, however it ends.
      operation({ context }, run) {
        const batch = batches.get(context.state);
        if (!batch) return run();
        const member = new Member();
        batch.members.set(context, member);
        // Never at once, so that every member is listed before the first looks at the others.
        return batch
          .nextStart()
          .then(run)
          .finally(() => {
            member.ready.open();
            member.done.open();
          });
      },
    },

    onContextBuilding({ context }) {
      const members = batches.get(context.state)?.members;
      const member = members?.get(context);
      if (!members || !member) return undefined;
      const { operation } = context.definition;
      if (operation === OperationTypeNode.SUBSCRIPTION) {
        throw badInput('A subscription cannot be part of a batch.');
      }
      member.isMutation = operation === OperationTypeNode.MUTATION;
      member.ready.open();
      return turnOf(member, [...members.values()]);
    },
  };
}

async function turnOf(member: Member, members: readonly Member[]): Promise<void> {
  await Promise.all(members.map(({ ready }) => ready.opened));
  const before = members
    .slice(0, members.indexOf(member))
    .filter(({ isMutation }) => isMutation || member.isMutation);
  await Promise.all(before.map(({ done }) => done.opened));
}
