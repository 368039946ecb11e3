import type { AllocationKind } from '../../model/model.js';
import { upperFirst } from '../../model/names.js';
import { ALLOCATION_FUNCTIONS } from '../../model/tables/allocation.js';
import { ALLOCATION_SOURCES } from '../../model/tables/quirks.js';
import { ALLOCATION_INPUTS } from '../../planning/writes/encode-input.js';
import {
  type NextAvailablePayload,
  nextAvailableWrite,
} from '../../planning/writes/next-available-write.js';
import { allocationParameters, sourceInputs } from '../allocation-inputs.js';
import { nodeType } from '../node-type.js';
import type { Schema } from '../value-types.js';
import type { Mutation, Mutations } from './mutation-runner.js';
import { resolveAnswer } from './payload-types.js';

export function nextAvailableMutations(schema: Schema): Mutations {
  const kinds = (['ip', 'network'] as const).filter((kind) =>
    [...ALLOCATION_SOURCES[kind][4], ...ALLOCATION_SOURCES[kind][6]].some((type) =>
      schema.model.objects.has(type),
    ),
  );
  return Object.fromEntries(
    kinds.map((kind) => [ALLOCATION_INPUTS[kind], mutationFor(schema, kind)]),
  );
}

function mutationFor(schema: Schema, kind: AllocationKind): Mutation {
  const { writer } = schema;
  const things = kind === 'ip' ? 'addresses' : 'networks';
  const from = writer.input(`${upperFirst(kind)}SourceInput`, () => sourceInputs(schema, kind));
  const payload = `${upperFirst(ALLOCATION_INPUTS[kind])}Payload`;
  return {
    type: writer.object<NextAvailablePayload>(payload, () => ({
      [ALLOCATION_FUNCTIONS[kind].resultField]: {
        type: ['String'],
        nullable: false,
        resolve: ({ values }) => values,
      },
      reserved: {
        type: 'Boolean',
        nullable: false,
        description: `When false, anyone may take these ${things} first.`,
      },
      networkView: { type: 'String' },
      reservations: {
        type: [nodeType(schema)],
        nullable: { list: true, items: true },
        description: 'What `reserve` made, or the tasks that wait to make it.',
        resolve: ({ reservations }, _args, operation, info) =>
          reservations.map((answer) => resolveAnswer(operation, answer, info)),
      },
    })),
    description: `Only looks for free ${things}: simultaneous callers are offered the same ones. To get one for sure, set \`reserve\`, or use \`${ALLOCATION_INPUTS[kind]}\` inside a create.`,
    args: {
      from: { type: from, required: true },
      count: { type: 'Int', defaultValue: 1 },
      ...allocationParameters(kind),
      reserve: {
        type: 'Boolean',
        description: `Also creates ${kind === 'ip' ? 'a fixed address' : 'a network'} for each, all or none.`,
        defaultValue: false,
      },
      comment: { type: 'String', description: 'For the reservations.' },
    },
    write: nextAvailableWrite(kind),
  };
}
