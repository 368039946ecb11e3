import {
  type ChangeEvent,
  type ChangePage,
  DEFAULT_CHANGES,
  MOST_CHANGES,
  planChanges,
  readChanges,
} from '../planning/changes/read-changes.js';
import { Selection } from '../planning/reads/selection.js';
import { nodeType } from './node-type.js';
import { NULL_ONLY_ON_ERROR } from './print-schema.js';
import type { FieldSpec, InputSpec, ObjectRef } from './schema-writer.js';
import type { Schema } from './value-types.js';

export const CHANGES_ARGS: Record<'types' | 'first' | 'after', InputSpec> = {
  types: {
    type: ['String'],
    required: true,
    description: 'The names of object types, such as `Host` and `Network`.',
  },
  first: {
    type: 'Int',
    defaultValue: DEFAULT_CHANGES,
    description: `The most events in a page, up to ${MOST_CHANGES}.`,
  },
  after: {
    type: 'String',
    description:
      'The `cursor` of an earlier page with the same types. Without it, the feed starts with all that exists.',
  },
};

export function changesField(schema: Schema): FieldSpec<unknown> {
  return {
    type: changePageType(schema),
    description:
      'The objects that were created, changed or deleted since a cursor. The grid must have Object Change Tracking on.',
    args: CHANGES_ARGS,
    extensions: NULL_ONLY_ON_ERROR,
    resolve: (_root, args, operation, info) =>
      readChanges(operation, planChanges(operation, args), Selection.of(info)),
  };
}

export function changePageType(schema: Schema): ObjectRef {
  return schema.writer.object<ChangePage>(
    'ChangePage',
    () => ({
      events: { type: [changeEventType(schema)], nullable: false, description: 'Oldest first.' },
      cursor: {
        type: 'String',
        nullable: false,
        description: 'Store it once the events are applied, and pass it as `after`.',
      },
      hasMore: {
        type: 'Boolean',
        nullable: false,
        description: 'Whether to ask for the next page at once.',
      },
    }),
    { description: 'One page of the change feed.' },
  );
}

function changeEventType(schema: Schema): ObjectRef {
  return schema.writer.object<ChangeEvent>(
    'ChangeEvent',
    () => ({
      key: {
        type: 'String',
        nullable: false,
        description: "The grid's `unique_id` of the object. Unlike `id`, it outlasts a rename.",
      },
      type: { type: 'String', nullable: false, description: "The object's type, such as `Host`." },
      deleted: { type: 'Boolean', nullable: false, description: 'Whether the object is gone.' },
      node: { type: nodeType(schema), description: 'The object as it is now; null if deleted.' },
    }),
    { description: 'An object that was created, changed or deleted. An event may come twice.' },
  );
}
