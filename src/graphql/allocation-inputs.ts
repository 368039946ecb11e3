import type { AllocationKind } from '../model/model.js';
import { attributeFilterType } from './attribute-inputs.js';
import type { InputSpecs, InputType } from './schema-writer.js';
import type { Schema } from './value-types.js';

export function sourceInputs(schema: Schema, kind: AllocationKind): InputSpecs {
  const byName: InputSpecs =
    kind === 'ip'
      ? {
          network: { type: 'String', description: 'A network, as a CIDR.' },
          range: { type: 'String', description: 'A range, as `first-last`.' },
        }
      : { container: { type: 'String', description: 'A network container, as a CIDR.' } };
  return {
    ...byName,
    id: { type: 'ID', description: 'The id of the source.' },
    extattrs: {
      type: [attributeFilterType(schema)],
      description: 'Attributes that exactly one source has.',
    },
    step: { type: 'String', description: 'Under `@atomic`, the alias of an earlier step.' },
    networkView: {
      type: 'String',
      description: 'Needed where several network views have the source.',
    },
  };
}

export function allocationParameters(kind: AllocationKind): InputSpecs {
  return {
    ...(kind === 'network' && {
      prefixLength: { type: 'Int', required: true, description: 'Such as 24.' },
    }),
    exclude: {
      type: ['String'],
      description: `${kind === 'ip' ? 'Addresses' : 'Networks'} not to hand out.`,
    },
  };
}

export function inlineAllocationType(schema: Schema, kind: AllocationKind): InputType {
  return schema.writer.input(
    kind === 'ip' ? 'NextAvailableIpInput' : 'NextAvailableNetworkInput',
    () => ({ ...sourceInputs(schema, kind), ...allocationParameters(kind) }),
    "Allocates inside the write. A new object lands in the source's network view.",
  );
}
