import {
  createSourceEventStream,
  execute,
  type ExecutionArgs,
  type ExecutionResult,
} from 'graphql';
import { isAsyncIterable } from 'graphql-yoga';
import { SubscriptionRoot } from '../../graphql/subscription-fields.js';
import { Poller } from '../../planning/live/poller.js';
import { errorResult, type ResultStream } from '../../planning/live/result-stream.js';
import { Subscriber } from '../../planning/live/subscriber.js';
import type { Watch } from '../../planning/live/watch.js';
import { RunningOperation } from '../../planning/running-operation.js';
import { badInput } from '../../wapi/gateway-error.js';
import { withVariables } from '../execution/large-variables.js';
import { nestedExecutor } from '../execution/nested-operations.js';
import type { GatewayParts } from '../gateway-parts.js';
import type { GatewayPlugin, OperationContext } from '../plugins/gateway-plugin.js';
import type { OpenStreams } from './open-streams.js';
import { NoLiveIntrospectionRule, UnconditionalSubscriptionRule } from './subscription-rules.js';

const LONGEST_PERIOD_SECONDS = 86_400;

type ExecuteEvent = (
  event: unknown,
  operation: RunningOperation,
) => ExecutionResult | Promise<ExecutionResult>;

/**
 * Starts subscriptions. graphql-js would execute all events in one context, and so with the first
 * one's loader and what is left of its budget. Here each event is an operation of its own.
 */
export function useSubscriptions(parts: GatewayParts, streams: OpenStreams): GatewayPlugin {
  const { config, grid, metrics } = parts;
  const poller = new Poller();
  refreshAfterWrites(poller, parts);

  async function subscribe(
    args: ExecutionArgs,
    context: OperationContext,
  ): Promise<ExecutionResult | ResultStream> {
    const stream = streams.open(context);
    const { operation, state, served } = context;
    const executeEvent: ExecuteEvent = (rootValue, ownOperation) => {
      const contextValue = { ...context, operation: ownOperation };
      contextValue.execute = nestedExecutor(contextValue, config.limits);
      return execute({ ...args, rootValue, contextValue });
    };
    const poll = (watch: Watch, seconds: number | undefined): ResultStream => {
      const { name, credentials } = state.entry.caller;
      poller.add(
        new Subscriber({
          stream,
          watch,
          operation,
          everySeconds: periodOf(seconds, watch, config.limits.liveMinSeconds),
          execute: (ownOperation) => executeEvent(watch, ownOperation),
          connect: (options) =>
            grid.connect(credentials, {
              ...options,
              caller: name,
              onCall: (report) => metrics.countCall(report),
            }),
        }),
      );
      return stream;
    };
    // A reload has come between the start of this request and now.
    if (served !== parts.served()) stream.end();

    try {
      const rootValue = new SubscriptionRoot(poll);
      const source = await createSourceEventStream({ ...args, rootValue });
      if (!isAsyncIterable(source)) {
        stream.end();
        return source;
      }
      if (source !== stream) forward(source, stream, operation, executeEvent);
      return stream;
    } catch (error) {
      stream.end();
      throw error;
    }
  }

  return {
    onValidate({ addValidationRule }) {
      addValidationRule(UnconditionalSubscriptionRule);
      addValidationRule(NoLiveIntrospectionRule);
    },
    onSubscribe({ setSubscribeFn, args: { contextValue } }) {
      setSubscribeFn((args) =>
        withVariables(args, contextValue, (ready) => subscribe(ready, contextValue)),
      );
    },
    onResponse({ response: { headers } }) {
      // Or else nginx holds the events back until its buffer is full.
      if (headers.get('content-type') === 'text/event-stream')
        headers.set('x-accel-buffering', 'no');
    },
  };
}

function periodOf(seconds: number | undefined, watch: Watch, shortest: number): number {
  if (seconds === undefined) return Math.max(watch.defaultSeconds, shortest);
  if (seconds >= shortest && seconds <= LONGEST_PERIOD_SECONDS) return seconds;
  throw badInput(
    `"everySeconds" is ${seconds}, but must be from ${shortest} (LIVE_MIN_SECONDS) to ${LONGEST_PERIOD_SECONDS}.`,
  );
}

/** Other replicas are told the type alone, and read the rest under their subscribers' own logins. */
function refreshAfterWrites(poller: Poller, { events, coordination }: GatewayParts): void {
  const channel = coordination.channel('writes');
  const untold = new Set<string>();
  channel.subscribe((wapiType) => poller.refresh(wapiType));
  events.on('write', ({ wapiType, dryRun }) => {
    if (dryRun) return;
    poller.refresh(wapiType);
    // A bulk mutation reports a thousand writes at once.
    if (untold.has(wapiType)) return;
    untold.add(wapiType);
    setImmediate(() => {
      untold.delete(wapiType);
      channel.publish(wapiType);
    });
  });
}

/** For a field from `extendSchema`, which has events of its own. */
function forward(
  source: AsyncIterable<unknown>,
  stream: ResultStream,
  { model, options }: RunningOperation,
  executeEvent: ExecuteEvent,
): void {
  const events = source[Symbol.asyncIterator]();
  const sendNext = async (): Promise<void> => {
    const event = await events.next();
    if (event.done) stream.end();
    else stream.send(await executeEvent(event.value, new RunningOperation(model, options)));
  };
  stream.onWanted = () => void sendNext().catch((error: unknown) => stream.end(errorResult(error)));
  stream.onEnd(() => void events.return?.().catch(() => undefined));
}
