import { OperationTypeNode, visit, type ExecutionArgs, type ExecutionResult } from 'graphql';
import { addedMutations } from '../../graphql/build-schema.js';
import { malformed } from '../errors/http-refusal.js';
import type { GatewayParts } from '../gateway-parts.js';
import type { GatewayPlugin } from '../plugins/gateway-plugin.js';
import { refusalResponse } from '../results/present-result.js';
import { KeyedRequest } from './keyed-request.js';
import { MemoryKeys } from './memory-keys.js';
import { RedisKeys } from './redis-keys.js';

/** The IETF draft wants the quotes, and most clients leave them out. */
const KEY = /^(?:"((?:[ !#-[\]-~]|\\["\\]){1,255})"|([!#-~][ -~]{0,254}))$/;

const parseResult: (text: string) => ExecutionResult | ExecutionResult[] = JSON.parse;

/**
 * Gives the repeat of a mutation its first result, and sends the grid nothing. It is the last
 * plugin: a repeat has passed every check, and what is kept is what the caller was told.
 */
export function useIdempotencyKeys({ coordination }: GatewayParts): GatewayPlugin {
  const { redis } = coordination;
  const store = redis ? new RedisKeys(redis, () => coordination.isShared) : new MemoryKeys();
  const keyed = new WeakMap<Request, KeyedRequest>();
  return {
    onValidate({ context: { definition, request, state } }) {
      if (definition.operation !== OperationTypeNode.MUTATION || keyed.has(request)) return;
      const header = request.headers.get('idempotency-key');
      if (header === null) return;
      const entry = new KeyedRequest(keyIn(header), state, store);
      keyed.set(request, entry);
      // A caller who hangs up will be back for the result, so the work goes on to its end.
      const connection = entry.guard(state.entry.connection.withOptions({ signal: undefined }));
      state.operationOptions = { connection, signal: undefined };
    },

    onExecute({ args, context: { request, served }, setResultAndStopExecution }) {
      const entry = keyed.get(request);
      return entry?.claim().then(async (verdict) => {
        // The verdict's own result takes the place of this one, for the request as a whole.
        if (verdict.is !== 'first') setResultAndStopExecution({ data: null });
        else if (namesAny(args, addedMutations(served.schema))) await entry.assumeEffect();
      });
    },

    onResultProcess(event) {
      const entry = keyed.get(event.request);
      const verdict = entry?.verdict;
      if (verdict?.is === 'repeat') event.setResult(parseResult(verdict.result));
      if (verdict?.is === 'refused') {
        event.setResultProcessor(
          (_result, fetchAPI) =>
            refusalResponse(verdict.error, event.serverContext.state, fetchAPI),
          'application/json',
        );
      }
      return entry?.settle(() => JSON.stringify(event.result));
    },

    onResponse({ request, response }) {
      if (keyed.get(request)?.verdict?.is === 'repeat') {
        response.headers.set('idempotent-replayed', 'true');
      }
    },

    instrumentation: {
      // Should an earlier plugin fail on the result, the key must not stay under way for ever.
      resultProcess({ request }, process) {
        const entry = keyed.get(request);
        if (!entry) return process();
        return Promise.resolve()
          .then(process)
          .finally(() => entry.settle(() => undefined));
      },
    },
  };
}

function keyIn(header: string): string {
  const [, quoted, bare] = KEY.exec(header) ?? [];
  const key = bare ?? quoted?.replace(/\\(.)/g, '$1');
  if (key !== undefined) return key;
  throw malformed('The Idempotency-Key must be 1 to 255 ASCII characters, such as a UUID.');
}

function namesAny({ document }: ExecutionArgs, fields: ReadonlySet<string>): boolean {
  let isNamed = false;
  if (fields.size > 0)
    visit(document, { Field: ({ name }) => void (isNamed ||= fields.has(name.value)) });
  return isNamed;
}
