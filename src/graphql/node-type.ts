import type { Row } from '../planning/reads/row.js';
import { GatewayError } from '../wapi/gateway-error.js';
import { parseRefIn, refIn } from '../wapi/ref.js';
import type { FieldSpecs, InterfaceRef } from './schema-writer.js';
import type { Schema } from './value-types.js';

function missingRef(): GatewayError {
  return new GatewayError('GRID_ERROR', 'The grid sent an object without a well-formed "_ref".');
}

export const NODE_FIELDS: FieldSpecs<Row> = {
  id: {
    type: 'ID',
    nullable: false,
    description: "The ref without its display name. It changes when the object's key does.",
    resolve: (row) => parseRefIn(row.__wire)?.id ?? missingRef(),
  },
  ref: {
    type: 'String',
    nullable: false,
    description: "The grid's `_ref`.",
    resolve: (row) => refIn(row.__wire) ?? missingRef(),
  },
};

export function nodeType({ writer }: Schema): InterfaceRef {
  return writer.interface('Node', NODE_FIELDS, 'Any object of the grid.');
}
