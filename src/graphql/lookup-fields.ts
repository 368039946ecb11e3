import { ADDRESS_TYPES } from '../model/tables/lookups.js';
import { AddressLookup } from '../planning/lookups/lookup-address.js';
import { NameLookup } from '../planning/lookups/lookup-name.js';
import { Selection } from '../planning/reads/selection.js';
import { nodeType } from './node-type.js';
import { familyInterface } from './output-types.js';
import { NULL_ONLY_ON_ERROR } from './print-schema.js';
import type { FieldSpec, FieldSpecs, OutputType } from './schema-writer.js';
import type { Schema } from './value-types.js';

/** The queries that tell all that the grid has at an address or under a name. */
export function lookupQueries(schema: Schema): FieldSpecs<unknown> {
  return {
    lookupAddress: {
      type: addressLookupType(schema),
      description: 'All that the grid has at one IPv4 or IPv6 address.',
      args: {
        address: { type: 'String', required: true },
        networkView: { type: 'String', description: 'Left out, all network views are searched.' },
      },
      extensions: NULL_ONLY_ON_ERROR,
      resolve: (_root, args, operation, info) =>
        new AddressLookup(operation, args, Selection.of(info)),
    },
    lookupName: {
      type: nameLookupType(schema),
      description: 'All records that have one DNS name, and all that point at it.',
      args: {
        name: { type: 'String', required: true, description: 'The full name.' },
        view: { type: 'String', description: 'Left out, all DNS views are searched.' },
      },
      extensions: NULL_ONLY_ON_ERROR,
      resolve: (_root, args, operation) => new NameLookup(operation, args),
    },
  };
}

function addressLookupType(schema: Schema): OutputType {
  const { writer, model } = schema;
  const part = (
    name: 'network' | 'container' | 'range' | 'fixedAddress' | 'lease',
    type: OutputType | undefined,
    description: string,
  ): FieldSpecs<AddressLookup> => {
    if (!type) return {};
    const resolve: FieldSpec<AddressLookup>['resolve'] = (lookup, _args, _operation, info) =>
      lookup[name](Selection.of(info));
    return { [name]: { type, description, resolve } };
  };
  const lease = model.objects.get(ADDRESS_TYPES[4].lease.types);
  const fields = (): FieldSpecs<AddressLookup> => ({
    address: { type: 'String', nullable: false, description: 'The address as the grid writes it.' },
    ...part(
      'network',
      familyInterface(schema, 'IpNetwork'),
      'Null if the address is outside every network.',
    ),
    ...part(
      'container',
      familyInterface(schema, 'IpNetworkContainer'),
      'The smallest container around it.',
    ),
    ...part(
      'range',
      familyInterface(schema, 'IpRange'),
      'The DHCP or reserved range that it is in.',
    ),
    ...part(
      'fixedAddress',
      familyInterface(schema, 'IpFixedAddress'),
      'The fixed address or reservation on it.',
    ),
    ...part(
      'lease',
      lease && writer.objectRef(lease.name),
      'Its active lease, or else the one that ended last.',
    ),
    records: recordList(
      schema,
      'The hosts and the A, AAAA and PTR records that have it.',
      'records',
    ),
  });
  return writer.object('AddressLookup', fields, { description: 'What is at one address.' });
}

function nameLookupType(schema: Schema): OutputType {
  const fields = (): FieldSpecs<NameLookup> => ({
    name: { type: 'String', nullable: false, description: 'The name as the grid writes it.' },
    records: recordList(
      schema,
      'The records that have it, and the hosts that have it as a name or an alias.',
      'records',
    ),
    pointedAtBy: recordList(
      schema,
      'The records whose target it is, such as CNAME, MX and SRV.',
      'pointedAtBy',
    ),
  });
  return schema.writer.object('NameLookup', fields, {
    description: 'What has to do with one name.',
  });
}

function recordList<Method extends string>(
  schema: Schema,
  description: string,
  method: Method,
): FieldSpec<Record<Method, (selection: Selection) => Promise<unknown[]>>> {
  return {
    type: [nodeType(schema)],
    description: `${description} Types that you may not read are left out.`,
    extensions: NULL_ONLY_ON_ERROR,
    async resolve(lookup, _args, operation, info) {
      const selection = Selection.of(info);
      const rows = await lookup[method](selection);
      operation.deliver(rows.length, selection);
      return operation.inParts(rows, selection);
    },
  };
}
