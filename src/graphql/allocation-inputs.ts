import type { AllocationKind } from '../model/model.js';
import { attributeFilterType } from './attribute-inputs.js';
import type { InputSpec, InputSpecs, InputType } from './schema-writer.js';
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
    pool: { type: poolType(schema, kind) },
    step: { type: 'String', description: 'Under `@atomic`, the alias of an earlier step.' },
    networkView: {
      type: 'String',
      description: 'Needed where several network views have the source.',
    },
  };
}

function poolType(schema: Schema, kind: AllocationKind): InputType {
  const listed = (description: string): InputSpec => ({ type: ['String'], description });
  return schema.writer.input(
    kind === 'ip' ? 'IpPoolInput' : 'NetworkPoolInput',
    () => ({
      ...(kind === 'ip'
        ? { networks: listed('As CIDRs.'), ranges: listed('Each as `first-last`.') }
        : { containers: listed('As CIDRs.') }),
      extattrs: {
        type: [attributeFilterType(schema)],
        description: `Attributes that the ${kind === 'ip' ? 'networks' : 'containers'} have.`,
      },
    }),
    'Several sources in one network view. The first that has room is used: in the order given, or else by address.',
  );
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
