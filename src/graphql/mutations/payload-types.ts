import type { GraphQLResolveInfo } from 'graphql';
import type { ObjectModel } from '../../model/model.js';
import { TASK } from '../../model/tables/write-rules.js';
import { type Resolved, resolveObject } from '../../planning/reads/references.js';
import { neededFields } from '../../planning/reads/return-fields.js';
import { Selection } from '../../planning/reads/selection.js';
import type { RunningOperation } from '../../planning/running-operation.js';
import type { DeletedCount } from '../../planning/writes/delete-write.js';
import type { FieldChange } from '../../planning/writes/field-changes.js';
import type { ObjectPayload } from '../../planning/writes/object-plan.js';
import type { Json } from '../../wapi/json.js';
import { parseRefIn, refIn } from '../../wapi/ref.js';
import { objectTypeOf } from '../output-types.js';
import type { FieldSpecs, OutputType } from '../schema-writer.js';
import { leafType, type Schema } from '../value-types.js';

export type Verb = 'Create' | 'Update' | 'Upsert' | 'Delete';

export function payloadType(schema: Schema, object: ObjectModel, verb: Verb): OutputType {
  return schema.writer.object<ObjectPayload>(`${verb}${object.name}Payload`, () => ({
    ...(verb !== 'Delete' && object.readable && objectField(schema, object)),
    id: { type: 'ID', description: "The object's id after the write; null until it exists." },
    ...((verb === 'Update' || verb === 'Upsert') && {
      previousId: { type: 'ID', description: 'Its id before the write, which a rename changes.' },
    }),
    ...(verb === 'Upsert' && { created: { type: 'Boolean', nullable: false } }),
    ...(verb === 'Delete' ? deleteFields(schema) : changesField(schema)),
    task: {
      type: objectTypeOf(schema, [TASK.wapiType]),
      description: 'Set when the grid has scheduled the write or holds it for approval.',
      resolve: ({ task }, _args, operation, info) => resolveTask(operation, task, info),
    },
  }));
}

function objectField({ writer }: Schema, object: ObjectModel): FieldSpecs<ObjectPayload> {
  return {
    [object.singularField]: {
      type: writer.objectRef(object.name),
      description: 'Null while the write waits as a task.',
      resolve: ({ object: answer, fields }, _args, operation, info) =>
        resolveAnswer(operation, answer, info, fields),
    },
  };
}

function changesField(schema: Schema): FieldSpecs<ObjectPayload> {
  const json = leafType(schema, { kind: 'json' });
  const type = schema.writer.object<FieldChange>(
    'FieldChange',
    () => ({
      field: { type: 'String', nullable: false, description: 'Its GraphQL name.' },
      before: { type: json, description: 'Null if it was unset, or cannot be read.' },
      after: { type: json },
    }),
    {
      description:
        'What a write does to one of the fields that it sets. Secrets read `[redacted]`, and `extattrs` holds only the attributes that differ.',
    },
  );
  return { changes: { type: [type], nullable: false, resolve: ({ changes }) => changes() } };
}

function deleteFields({ writer }: Schema): FieldSpecs<ObjectPayload> {
  const type = writer.object<DeletedCount>(
    'DeletedCount',
    () => ({
      type: {
        type: 'String',
        nullable: false,
        description: 'The GraphQL type, or `UnknownObject` for those that you may not read.',
      },
      count: { type: 'Int', nullable: false },
    }),
    { description: 'The objects of one type that go along with a deleted one.' },
  );
  return {
    deletedId: { type: 'ID', description: 'Null unless the object is gone.' },
    alsoDeletes: { type: [type], nullable: false },
  };
}

/** Resolves what the grid answered a write with: a ref, or an object with `fields`. */
export function resolveAnswer(
  operation: RunningOperation,
  answer: Json | undefined,
  info: GraphQLResolveInfo,
  fields: readonly string[] = [],
): Resolved {
  const ref = parseRefIn(answer);
  return ref ? resolveObject(operation, ref, answer ?? null, Selection.of(info), fields) : null;
}

/** A caller who may not read tasks still gets the id of their own, or they would think it done. */
function resolveTask(
  operation: RunningOperation,
  task: Json | undefined,
  info: GraphQLResolveInfo,
): Resolved {
  const { model } = operation;
  const type = model.objects.get(TASK.wapiType);
  if (task === undefined || (type && neededFields(model, type, Selection.of(info)).length > 0)) {
    return resolveAnswer(operation, task, info);
  }
  return { __typename: type?.name ?? 'UnknownObject', __wire: { _ref: refIn(task) } };
}
