import type { ExecutionResult, FormattedExecutionResult } from 'graphql';
import { isAsyncIterable, mapAsyncIterator, processRegularResult } from 'graphql-yoga';
import { serializedFor, type Serialized } from '../execution/introspection.js';
import { takesGzip, type RequestState } from '../request-state.js';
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
    onResultProcess({ result, serverContext, setResult, resultProcessor, setResultProcessor }) {
      const { state, inProcess } = serverContext;
      if (isAsyncIterable(result)) {
        const results = presentStream(result, state);
        setResult(forYoga(results));
        if (!inProcess) return;
        inProcess.takeStream(results);
        setResultProcessor((_results, { Response }) => new Response(null), 'text/event-stream');
        return;
      }

      const type = jsonTypeFor(state);
      if (Array.isArray(result)) {
        const presenter = new ErrorPresenter(state);
        const bodies = result.map((each) => presentResult(each, state, presenter).body);
        setResult(bodies.map((body) => forYoga(withKeptText(withCalls(body, state.calls)))));
        setResultProcessor(processRegularResult, type);
        return;
      }

      // A plugin has answered from its cache, so the document was never looked at.
      if (result.data) state.kind ??= 'query';
      const { body, outcome } = presentResult(result, state);
      const serialized = serializedOf(body);
      const traced = withCalls(body, state.calls);
      const http = outcome ?? (body.errors && { status: 200 });
      setResult(forYoga(http ? { ...traced, extensions: { ...traced.extensions, http } } : traced));
      // A caller who takes only streams gets one, unless the status has something to say. Everyone
      // else gets JSON, even if they have not asked for it.
      const isStreamOnly = resultProcessor && resultProcessor !== processRegularResult;
      if (isStreamOnly && (http?.status ?? 200) === 200) return;
      setResultProcessor(serialized ? sending(serialized, state) : processRegularResult, type);
    },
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

function serializedOf({
  data,
  errors,
  extensions,
}: FormattedExecutionResult): Serialized | undefined {
  return errors || extensions ? undefined : serializedFor(data);
}

function withKeptText(body: FormattedExecutionResult): FormattedExecutionResult {
  const serialized = serializedOf(body);
  const stringify = serialized && { stringify: () => serialized.plain.toString() };
  return { ...body, ...stringify };
}

/** Writes a result whose bytes are kept, compressed for a caller who takes that. */
function sending({ plain, gzipped }: Serialized, state: RequestState): typeof processRegularResult {
  return (_result, { Response }, type) => {
    const headers = { 'content-type': `${type}; charset=utf-8` };
    return takesGzip(state.request) && gzipped.length < plain.length
      ? new Response(gzipped, { headers: { ...headers, 'content-encoding': 'gzip' } })
      : new Response(plain, { headers });
  };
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
