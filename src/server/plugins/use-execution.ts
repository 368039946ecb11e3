import { useDeferStream } from '@graphql-yoga/plugin-defer-stream';
import {
  execute,
  getOperationAST,
  getVariableValues,
  OperationTypeNode,
  type DocumentNode,
  type ExecutionArgs,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import type { Executor } from '../execution/compile-query.js';
import { CompiledQueries } from '../execution/compiled-queries.js';
import { asksForParts, countParts } from '../execution/count-parts.js';
import { Introspections, isIntrospection } from '../execution/introspection.js';
import { withVariables } from '../execution/large-variables.js';
import type { GatewayConfig } from '../options/gateway-options.js';
import { accepts, type RequestState } from '../request-state.js';
import type { GatewayPlugin, OperationContext } from './gateway-plugin.js';

/** Each error quotes the object at fault, which may be as long as the request. */
const MOST_VARIABLE_ERRORS = 10;

/** For each error, Yoga's executor looks through all parts. Past this, the result is sent whole. */
const MOST_PARTS = 2500;

/** graphql-js takes no notice of `@defer` and `@stream`, and gives the whole result at once. */
const interpret: Executor = (args) =>
  execute({ ...args, options: { maxCoercionErrors: MOST_VARIABLE_ERRORS } });

/**
 * Chooses what executes an operation. It does so inside the function that later plugins wrap, since
 * they may hand it another document.
 */
export function useExecution(config: GatewayConfig): GatewayPlugin {
  const caches = new WeakMap<GraphQLSchema, [Introspections, CompiledQueries]>();
  const cachesOf = (schema: GraphQLSchema): [Introspections, CompiledQueries] => {
    let found = caches.get(schema);
    if (!found) {
      caches.set(schema, (found = [new Introspections(), new CompiledQueries(config, interpret)]));
    }
    return found;
  };
  const partRules = useDeferStream<OperationContext & Record<string, unknown>>();
  return {
    // One of Yoga's rules repeats the costliest rule of graphql-js, so other documents are spared it.
    onValidate(event) {
      const params: { documentAST: DocumentNode } = event.params;
      return asksForParts(params.documentAST) ? partRules.onValidate?.(event) : undefined;
    },

    onExecute({ executeFn, setExecuteFn, context }) {
      const { state } = context;
      const executeInParts: Executor = executeFn;
      const choose: Executor = (args) => {
        const definition = getOperationAST(args.document, args.operationName);
        // A mutation's time goes to the grid, and its outcome must reach the caller in one piece.
        if (definition?.operation !== OperationTypeNode.QUERY) return interpret(args);
        const [introspections, compiled] = cachesOf(args.schema);
        if (isIntrospection(definition)) return introspections.run(args, definition);
        if (asksForParts(args.document) && takesParts(state)) {
          const isFit =
            hasSoundVariables(args, definition) && countParts(args, definition) <= MOST_PARTS;
          return isFit ? executeInParts(args) : interpret(args);
        }
        return (config.jit ? compiled.executorFor(args, definition) : interpret)(args);
      };
      setExecuteFn((args: ExecutionArgs) => withVariables(args, context, choose));
    },
  };
}

function takesParts({ request, isBatch }: RequestState): boolean {
  return !isBatch && (accepts(request, 'multipart/mixed') || accepts(request, 'text/event-stream'));
}

/** Yoga's executor would refuse variables with another status than graphql-js gets. */
function hasSoundVariables(
  { schema, variableValues }: ExecutionArgs,
  { variableDefinitions = [] }: OperationDefinitionNode,
): boolean {
  const options = { maxErrors: 0 };
  return !getVariableValues(schema, variableDefinitions, variableValues ?? {}, options).errors;
}
