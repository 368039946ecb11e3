import type { FunctionModel, ObjectModel } from '../../model/model.js';
import { FILE_FUNCTIONS_TYPE } from '../../model/tables/write-rules.js';
import type { Row } from '../../planning/reads/row.js';
import { functionWrite } from '../../planning/writes/function-write.js';
import { inputFields } from '../input-types.js';
import { outputFields } from '../output-types.js';
import type { Schema } from '../value-types.js';
import type { Mutation, Mutations } from './mutation-runner.js';
import { targetArgs } from './object-mutations.js';

export function functionMutations(schema: Schema, object: ObjectModel): Mutations {
  return Object.fromEntries(
    object.functions.map((each) => [each.mutationName, functionMutation(schema, object, each)]),
  );
}

function functionMutation(schema: Schema, object: ObjectModel, model: FunctionModel): Mutation {
  const { writer } = schema;
  const { input, output, description } = model;
  const inputType =
    input.fields.length > 0 &&
    writer.input(`${input.name}Input`, () => inputFields(schema, input, input.fields));
  return {
    type: writer.object<Row>(`${output.name}Payload`, () => ({
      ok: {
        type: 'Boolean',
        nullable: false,
        description: 'The grid ran the function; false in a dry run.',
      },
      ...outputFields(schema, output),
    })),
    description:
      object.wapiType === FILE_FUNCTIONS_TYPE
        ? `One raw step of a file transfer; the routes under \`/files/\` take them all for you.\n\n${description}`
        : description,
    args: {
      ...(object.readable && targetArgs(schema, object)),
      ...(inputType && { input: { type: inputType } }),
    },
    write: functionWrite(object, model),
  };
}
