import type { ServerResponse } from 'node:http';
import type { FormattedExecutionResult, OperationDefinitionNode } from 'graphql';
import type { Plugin } from 'graphql-yoga';
import type { GatewayCaller, GatewayContext, GraphqlContext } from '../../graphql/context.js';
import type { NodeRequest } from '../request-body.js';
import type { RequestState, Route } from '../request-state.js';
import { refusalResponse } from '../results/present-result.js';
import type { ServedSchema } from '../served-schema.js';

/** What Yoga hands to every hook of one request. */
export interface ServerContext {
  state: RequestState;
  /** From admission on. */
  caller: GatewayCaller;
  /** These two come from Yoga's Node adapter. */
  readonly req?: NodeRequest;
  readonly res?: ServerResponse;
  /** Given for a request that is made within the process. */
  readonly inProcess?: {
    readonly address: string | undefined;
    readonly messageLength: number | undefined;
    /** Takes a stream of results as it is, in place of a response that spells it out. */
    readonly takeStream: (results: AsyncIterable<FormattedExecutionResult>) => void;
  };
}

/** What the hooks of one operation get. The operations of a batch have one `state`. */
export interface OperationContext
  extends ServerContext, GraphqlContext, Pick<GatewayContext, 'execute'> {
  /** From the end of parsing on. `operation` and `execute` follow validation. */
  readonly definition: OperationDefinitionNode;
  /** The one that was served when the operation began. */
  readonly served: ServedSchema;
}

export type GatewayPlugin = Plugin<OperationContext, ServerContext>;

type RequestEvent = Parameters<NonNullable<GatewayPlugin['onRequest']>>[0];

/**
 * A plugin that sees the requests of some routes before Yoga parses them. It ends a request by
 * giving a response or by throwing, and costs the other routes no promise.
 */
export function onRoutes(
  isMine: (route: Route) => boolean,
  handle: (event: RequestEvent) => Promise<Response | undefined>,
): GatewayPlugin {
  return {
    onRequest(event) {
      const { state } = event.serverContext;
      if (!isMine(state.route)) return undefined;
      return handle(event).then(
        (response) => response && event.endResponse(response),
        // Answered here, since an error thrown past Yoga would get no CORS headers.
        (error: unknown) => event.endResponse(refusalResponse(error, state, event.fetchAPI)),
      );
    },
  };
}
