import { lookupFields, type ObjectModel } from '../model/model.js';
import type { Pausable } from '../model/pausable.js';
import { lookUp } from '../planning/reads/find-one.js';
import { readList } from '../planning/reads/list.js';
import { loadByRef, loadNodes } from '../planning/reads/references.js';
import { Selection } from '../planning/reads/selection.js';
import { listOf, textOf } from '../wapi/json.js';
import { parseRef } from '../wapi/ref.js';
import { connectionField } from './connection-types.js';
import { withEarlyRelations } from './early-relations.js';
import { valueInputType } from './input-types.js';
import { lookupQueries } from './lookup-fields.js';
import { nodeType } from './node-type.js';
import { NULL_ONLY_ON_ERROR } from './print-schema.js';
import type { FieldSpec, FieldSpecs, InputSpecs } from './schema-writer.js';
import type { Schema } from './value-types.js';

export function* queryFields(schema: Schema): Pausable<FieldSpecs<unknown>> {
  const { search, objects } = schema.model;
  const specs: FieldSpecs<unknown> = {
    node: {
      type: nodeType(schema),
      description: 'Any object by its id or ref; null if it is gone.',
      args: { id: { type: 'ID', required: true } },
      resolve: (_root, { id }, operation, info) =>
        loadByRef(operation, parseRef(textOf(id) ?? ''), Selection.of(info)),
    },
    nodes: {
      type: [nodeType(schema)],
      nullable: { list: false, items: true },
      description: 'Objects by their ids or refs, in the same order; null for one that is gone.',
      args: { ids: { type: ['ID'], required: true } },
      resolve: (_root, { ids }, operation, info) =>
        loadNodes(operation, listOf(ids), (id) => parseRef(textOf(id) ?? ''), Selection.of(info)),
    },
    ...lookupQueries(schema),
  };
  if (search) specs.search = listField(schema, search);
  for (const object of objects.values()) {
    if (!object.readable) continue;
    specs[object.singularField] = lookupField(schema, object);
    specs[object.pluralField] = listField(schema, object);
    yield;
  }
  return specs;
}

function lookupField(schema: Schema, object: ObjectModel): FieldSpec<unknown> {
  const args: InputSpecs = { id: { type: 'ID' } };
  for (const field of lookupFields(object)) {
    args[field.name] = { type: valueInputType(schema, field), description: field.description };
  }
  return {
    type: schema.writer.objectRef(object.name),
    description: `The one ${object.name} that matches, or null.`,
    args,
    resolve: (_root, values, operation, info) =>
      withEarlyRelations(operation, object, values, info, () =>
        lookUp(operation, object, values, Selection.of(info)),
      ),
  };
}

function listField(schema: Schema, object: ObjectModel): FieldSpec<unknown> {
  return {
    ...connectionField(schema, object),
    description: object.description,
    extensions: NULL_ONLY_ON_ERROR,
    resolve: (_root, args, operation, info) =>
      readList(operation, object, args, Selection.of(info)),
  };
}
