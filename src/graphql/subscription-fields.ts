import type { OutputRef } from '@pothos/core';
import { planChanges } from '../planning/changes/read-changes.js';
import { FeedWatch, QueryWatch, type Watch } from '../planning/live/watch.js';
import { Selection } from '../planning/reads/selection.js';
import { CHANGES_ARGS, changePageType } from './change-feed.js';
import { NULL_ONLY_ON_ERROR } from './print-schema.js';
import { argumentsAsJson } from './schema-writer.js';
import type { Schema } from './value-types.js';

/**
 * The root value with which the server starts a subscription. It then executes the operation in
 * each round, with the watch as the root value.
 */
export class SubscriptionRoot {
  constructor(
    readonly poll: (watch: Watch, everySeconds: number | undefined) => AsyncIterable<unknown>,
  ) {}
}

function poll(
  root: unknown,
  watch: Watch,
  everySeconds: number | null | undefined,
): AsyncIterable<unknown> {
  if (root instanceof SubscriptionRoot) return root.poll(watch, everySeconds ?? undefined);
  throw new Error('A subscription must be started through the gateway.');
}

export function defineSubscriptions(schema: Schema, queryType: OutputRef): void {
  schema.writer.builder.subscriptionType({
    description: 'Results that keep coming, over server-sent events or a WebSocket.',
    fields: (t) => ({
      live: t.field({
        type: queryType,
        nullable: false,
        description: 'Any query: its result at once, and again whenever it differs.',
        args: {
          everySeconds: t.arg.int({
            description: 'How often the grid is asked; 5 when left out.',
          }),
        },
        subscribe: (root, { everySeconds }) => poll(root, new QueryWatch(), everySeconds),
        resolve: () => ({}),
      }),
      changes: t.field({
        type: changePageType(schema),
        description: 'The pages of `Query.changes`, as they come.',
        extensions: NULL_ONLY_ON_ERROR,
        args: {
          types: t.arg(CHANGES_ARGS.types),
          first: t.arg(CHANGES_ARGS.first),
          after: t.arg(CHANGES_ARGS.after),
          everySeconds: t.arg.int({
            description: 'How often the grid is asked; 1 when left out.',
          }),
        },
        subscribe(root, args, { operation }) {
          // Bad arguments are refused before the stream opens.
          planChanges(operation, argumentsAsJson(args));
          return poll(root, new FeedWatch(), args.everySeconds);
        },
        resolve: (watch, args, { operation }, info) =>
          watch instanceof FeedWatch
            ? watch.read(operation, argumentsAsJson(args), Selection.of(info))
            : null,
      }),
    }),
  });
}
