import type { ObjectModel } from '../../model/model.js';
import { pluralName } from '../../model/names.js';
import {
  bulkCreateWrite,
  bulkDeleteWrite,
  bulkUpdateWrite,
  bulkUpsertWrite,
  MAX_BULK_SIZE,
} from '../../planning/writes/bulk-writes.js';
import { deleteWrite } from '../../planning/writes/delete-write.js';
import { createWrite, updateWrite } from '../../planning/writes/object-writes.js';
import { upsertWrite } from '../../planning/writes/upsert-write.js';
import { whereType } from '../filter-types.js';
import { inputFields } from '../input-types.js';
import type { InputSpec, InputSpecs, InputType } from '../schema-writer.js';
import { leafType, type Schema } from '../value-types.js';
import type { Mutations } from './mutation-runner.js';
import { payloadType } from './payload-types.js';

const MAX: InputSpec = {
  type: 'Int',
  required: true,
  description: 'With more matches, nothing is written.',
};
const CASCADE: InputSpec = {
  type: 'Boolean',
  description: 'False refuses if other objects would go along. Default: `DELETE_CASCADES`.',
};
const IN_ONE_TRANSACTION = `up to ${MAX_BULK_SIZE} in one transaction.`;

export function objectMutations(schema: Schema, object: ObjectModel): Mutations {
  const where = object.readable ? whereType(schema, object) : undefined;
  return {
    ...(object.creatable && createMutations(schema, object)),
    ...(object.updatable && updateMutations(schema, object, where)),
    ...(object.creatable && object.updatable && where && upsertMutations(schema, object, where)),
    ...(object.deletable && deleteMutations(schema, object, where)),
  };
}

function createMutations(schema: Schema, object: ObjectModel): Mutations {
  const { name } = object;
  const [type, input] = [
    payloadType(schema, object, 'Create'),
    inputType(schema, object, 'Create'),
  ];
  return {
    [`create${name}`]: {
      type,
      description: `Creates one ${name}.`,
      args: { input: { type: input, required: true }, ...deferralArgs(schema) },
      write: createWrite(object),
    },
    [`create${pluralName(name)}`]: {
      type: [type],
      description: `Creates ${IN_ONE_TRANSACTION}`,
      args: { inputs: { type: [input], required: true } },
      write: bulkCreateWrite(object),
    },
  };
}

function updateMutations(schema: Schema, object: ObjectModel, where?: InputType): Mutations {
  const { name } = object;
  const type = payloadType(schema, object, 'Update');
  const input = { type: inputType(schema, object, 'Update'), required: true };
  return {
    [`update${name}`]: {
      type,
      description: `Changes one ${name}. A field that is left out is left alone.`,
      args: { ...targetArgs(schema, object), input, ...expectArg(where), ...deferralArgs(schema) },
      write: updateWrite(object),
    },
    ...(where && {
      [`update${pluralName(name)}`]: {
        type: [type],
        description: `Changes all that match, ${IN_ONE_TRANSACTION}`,
        args: { where: { type: where, required: true }, input, max: MAX, ...expectArg(where) },
        write: bulkUpdateWrite(object),
      },
    }),
  };
}

function upsertMutations(schema: Schema, object: ObjectModel, where: InputType): Mutations {
  const { name } = object;
  const type = payloadType(schema, object, 'Upsert');
  const args: InputSpecs = {
    where: {
      type: where,
      required: true,
      description: 'What identifies the object, by `eq` alone.',
    },
    input: { type: inputType(schema, object, 'Create'), required: true },
  };
  const item = schema.writer.input(`Upsert${name}Input`, () => args);
  return {
    [`upsert${name}`]: {
      type,
      description: `Creates the ${name}, or brings it in line with the input. A repeat changes nothing.`,
      args: { ...args, ...deferralArgs(schema) },
      write: upsertWrite(object),
    },
    [`upsert${pluralName(name)}`]: {
      type: [type],
      description: `Upserts ${IN_ONE_TRANSACTION}`,
      args: { items: { type: [item], required: true } },
      write: bulkUpsertWrite(object),
    },
  };
}

function deleteMutations(schema: Schema, object: ObjectModel, where?: InputType): Mutations {
  const { name, fields } = object;
  const type = payloadType(schema, object, 'Delete');
  const guards = { ...expectArg(where), cascade: CASCADE };
  const options = inputFields(
    schema,
    object,
    fields.filter((field) => field.isDeleteOption),
  );
  return {
    [`delete${name}`]: {
      type,
      description: `Deletes one ${name}.`,
      args: { ...targetArgs(schema, object), ...guards, ...options, ...deferralArgs(schema) },
      write: deleteWrite(object),
    },
    ...(where && {
      [`delete${pluralName(name)}`]: {
        type: [type],
        description: `Deletes all that match, ${IN_ONE_TRANSACTION}`,
        args: { where: { type: where, required: true }, max: MAX, ...guards },
        write: bulkDeleteWrite(object),
      },
    }),
  };
}

function inputType(schema: Schema, object: ObjectModel, verb: 'Create' | 'Update'): InputType {
  const isUpdate = verb === 'Update';
  return schema.writer.input(`${verb}${object.name}Input`, () => {
    const allowed = object.fields.filter((field) => (isUpdate ? field.updatable : field.creatable));
    return inputFields(schema, object, allowed, isUpdate);
  });
}

export function targetArgs(schema: Schema, object: ObjectModel): InputSpecs {
  const where = object.readable ? whereType(schema, object) : undefined;
  return {
    id: { type: 'ID' },
    ...(where && { where: { type: where, description: 'Must match exactly one object.' } }),
  };
}

function expectArg(where: InputType | undefined): InputSpecs {
  return where
    ? { expect: { type: where, description: 'Refuses unless the object matches.' } }
    : {};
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
