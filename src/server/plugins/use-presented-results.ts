import type { ExecutionResult, FormattedExecutionResult } from 'graphql';
import {
  isAsyncIterable,
  mapAsyncIterator,
  processRegularResult,
  type GraphQLHTTPExtensions,
} from 'graphql-yoga';
import { serializedOf } from '../execution/introspection.js';
import type { RequestState } from '../request-state.js';
import type { HttpOutcome } from '../results/error-status.js';
import { httpOf, jsonProcessor } from '../results/json-processor.js';
import { ErrorPresenter } from '../results/present-errors.js';
import { jsonTypeFor, presentResult, withCalls } from '../results/present-result.js';
import type { RawResult } from '../results/present-result.js';
import type { GatewayPlugin } from './gateway-plugin.js';

/**
 * Gives every result our error codes, its status and its trace, before Yoga writes it. Unlike
 * `onExecuteDone`, this hook also sees what was refused before it ran, and what a cache answered.
 */
export function usePresentedResults(): GatewayPlugin {
  return {
    onResultProcess(event) {
      const { result, resultProcessor } = event;
      const { state, inProcess } = event.serverContext;
      if (isAsyncIterable(result)) {
        const results = presentStream(result, state);
        event.setResult(forYoga(results));
        if (!inProcess) return;
        inProcess.takeStream(results);
        event.setResultProcessor(
          (_results, { Response }) => new Response(null),
          'text/event-stream',
        );
        return;
      }

      const type = jsonTypeFor(state);
      if (Array.isArray(result)) {
        const presenter = new ErrorPresenter(state);
        const bodies = result.map((each) => presentResult(each, state, presenter).body);
        event.setResult(bodies.map((body) => forYoga(withCalls(body, state.calls))));
        event.setResultProcessor(jsonProcessor(state), type);
        return;
      }

      // A plugin has answered from its cache, so the document was never looked at.
      if (result.data) state.kind ??= 'query';
      const { body, outcome } = presentResult(result, state);
      // Tracing an introspection, which makes no call, would cost it its kept bytes.
      const traced = serializedOf(body) ? body : withCalls(body, state.calls);
      const http = body.errors && withOutcome(httpOf(result), outcome);
      event.setResult(
        forYoga(http ? { ...traced, extensions: { ...traced.extensions, http } } : traced),
      );
      // A caller who takes only streams gets one, unless the status has something to say. Everyone
      // else gets JSON, even if they have not asked for it.
      const isStreamOnly = resultProcessor && resultProcessor !== processRegularResult;
      if (!isStreamOnly || (http?.status ?? 200) !== 200)
        event.setResultProcessor(jsonProcessor(state), type);
    },
  };
}

/** Yoga would take an error that it does not know for a fault of the server, so a status is set. */
function withOutcome(
  ofPlugin: GraphQLHTTPExtensions | undefined,
  outcome: HttpOutcome | undefined,
): HttpOutcome {
  return {
    status: ofPlugin?.status ?? outcome?.status ?? 200,
    headers: { ...ofPlugin?.headers, ...outcome?.headers },
  };
}

function presentStream(
  results: AsyncIterable<RawResult>,
  state: RequestState,
): AsyncIterable<FormattedExecutionResult> {
  const { signal } = state;
  let end = (): void => undefined;
  state.streamEnded = new Promise((resolve) => (end = resolve));
  const presented = mapAsyncIterator(
    results,
    (result) => withCalls(presentResult(result, state).body, state.calls?.splice(0)),
    undefined,
    () => {
      signal.removeEventListener('abort', stop);
      end();
    },
  );
  // Yoga never reads a stream whose caller has left before it began, and so never ends it.
  const stop = (): void => {
    end();
    presented.return?.().catch(() => undefined);
  };
  if (signal.aborted) stop();
  else signal.addEventListener('abort', stop, { once: true });
  return presented;
}

/**
 * Yoga's types want instances of GraphQLError, each of which it would then build anew, stack and
 * all. It writes formatted errors as they are.
 */
function forYoga(body: FormattedExecutionResult): ExecutionResult;
function forYoga(bodies: AsyncIterable<FormattedExecutionResult>): AsyncIterable<ExecutionResult>;
function forYoga(presented: object): object {
  return presented;
}
