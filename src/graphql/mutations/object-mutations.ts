import type { GraphQLResolveInfo } from 'graphql';
import type { ObjectModel } from '../../model/model.js';
import { type Resolved, resolveObject } from '../../planning/reads/references.js';
import { neededFields } from '../../planning/reads/return-fields.js';
import { Selection } from '../../planning/reads/selection.js';
import type { RunningOperation } from '../../planning/running-operation.js';
import { type ObjectPayload, TASK_TYPE } from '../../planning/writes/object-plan.js';
import { createWrite, deleteWrite, updateWrite } from '../../planning/writes/object-writes.js';
import { upsertWrite } from '../../planning/writes/upsert-write.js';
import type { Json } from '../../wapi/json.js';
import { parseRefIn, refIn } from '../../wapi/ref.js';
import { whereType } from '../filter-types.js';
import { inputFields } from '../input-types.js';
import { objectTypeOf } from '../output-types.js';
import type { FieldSpec, InputSpecs, OutputType } from '../schema-writer.js';
import { leafType, type Schema } from '../value-types.js';
import type { Mutations } from './mutation.js';

type Verb = 'Create' | 'Update' | 'Upsert' | 'Delete';

export function objectMutations(schema: Schema, object: ObjectModel): Mutations {
  const { name, fields } = object;
  const where = object.readable ? whereType(schema, object) : undefined;
  const deferral = deferralArgs(schema);
  const input = (verb: 'Create' | 'Update'): InputSpecs => {
    const isUpdate = verb === 'Update';
    const allowed = fields.filter((field) => (isUpdate ? field.updatable : field.creatable));
    const type = schema.writer.input(`${verb}${name}Input`, () =>
      inputFields(schema, allowed, isUpdate),
    );
    return { input: { type, required: true } };
  };

  const mutations: Mutations = {};
  if (object.creatable) {
    mutations[`create${name}`] = {
      type: payloadType(schema, object, 'Create'),
      description: `Creates one ${name}.`,
      args: { ...input('Create'), ...deferral },
      write: createWrite(object),
    };
  }
  if (object.updatable) {
    mutations[`update${name}`] = {
      type: payloadType(schema, object, 'Update'),
      description: `Changes one ${name}. A field that is left out is left alone.`,
      args: { ...targetArgs(schema, object), ...input('Update'), ...deferral },
      write: updateWrite(object),
    };
  }
  if (object.creatable && object.updatable && where) {
    mutations[`upsert${name}`] = {
      type: payloadType(schema, object, 'Upsert'),
      description: `Creates the ${name}, or brings it in line with the input. A repeat changes nothing.`,
      args: {
        where: {
          type: where,
          required: true,
          description: 'What identifies the object, by `eq` alone.',
        },
        ...input('Create'),
        ...deferral,
      },
      write: upsertWrite(object),
    };
  }
  if (object.deletable) {
    const options = inputFields(
      schema,
      fields.filter((field) => field.isDeleteOption),
    );
    mutations[`delete${name}`] = {
      type: payloadType(schema, object, 'Delete'),
      description: `Deletes one ${name}.`,
      args: { ...targetArgs(schema, object), ...options, ...deferral },
      write: deleteWrite(object),
    };
  }
  return mutations;
}

export function targetArgs(schema: Schema, object: ObjectModel): InputSpecs {
  const where = object.readable ? whereType(schema, object) : undefined;
  return {
    id: { type: 'ID' },
    ...(where && { where: { type: where, description: 'Must match exactly one object.' } }),
  };
}

function deferralArgs(schema: Schema): InputSpecs {
  const approval = schema.writer.input(
    'ApprovalInput',
    () => ({ ticket: { type: 'String' }, comment: { type: 'String' } }),
    "For the approver, where the grid holds this user's changes for approval.",
  );
  return {
    scheduledAt: { type: leafType(schema, { kind: 'timestamp' }) },
    approval: { type: approval },
  };
}

function payloadType(schema: Schema, object: ObjectModel, verb: Verb): OutputType {
  const objectField: FieldSpec<ObjectPayload> = {
    type: schema.writer.objectRef(object.name),
    description: 'Null while the write waits as a task.',
    resolve: ({ object: answer, fields }, _args, operation, info) =>
      resolveAnswer(operation, answer, info, fields),
  };
  return schema.writer.object<ObjectPayload>(`${verb}${object.name}Payload`, () => ({
    ...(verb !== 'Delete' && object.readable && { [object.singularField]: objectField }),
    id: { type: 'ID', description: "The object's id after the write; null until it exists." },
    ...((verb === 'Update' || verb === 'Upsert') && {
      previousId: { type: 'ID', description: 'Its id before the write, which a rename changes.' },
    }),
    ...(verb === 'Delete' && {
      deletedId: { type: 'ID', description: 'Null unless the object is gone.' },
    }),
    ...(verb === 'Upsert' && { created: { type: 'Boolean', nullable: false } }),
    task: {
      type: objectTypeOf(schema, [TASK_TYPE]),
      description: 'Set when the grid has scheduled the write or holds it for approval.',
      resolve: ({ task }, _args, operation, info) => resolveTask(operation, task, info),
    },
  }));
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
  const type = model.objects.get(TASK_TYPE);
  if (task === undefined || (type && neededFields(model, type, Selection.of(info)).length > 0)) {
    return resolveAnswer(operation, task, info);
  }
  return { __typename: type?.name ?? 'UnknownObject', __wire: { _ref: refIn(task) } };
}
