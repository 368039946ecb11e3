import { isScalar, type ObjectModel } from '../model/model.js';
import { enumValueName, NameSpace } from '../model/names.js';
import { DEFAULT_PAGE_SIZE, type List } from '../planning/reads/list.js';
import { MAX_PAGE_SIZE } from '../planning/reads/scan.js';
import { whereType } from './filter-types.js';
import { nodeType } from './node-type.js';
import type { InputSpecs, InputType, OutputType } from './schema-writer.js';
import type { Schema } from './value-types.js';

interface Edge {
  readonly list: List;
  readonly index: number;
  readonly node: unknown;
}

/** The type and arguments of a field that lists objects. */
export function connectionField(
  schema: Schema,
  object: ObjectModel,
): { type: OutputType; args: InputSpecs } {
  const where = whereType(schema, object);
  const orderBy = orderByType(schema, object);
  return {
    type: connectionType(schema, object),
    args: {
      ...(where && { where: { type: where, required: object === schema.model.search } }),
      first: {
        type: 'Int',
        description: `The page size, at most ${MAX_PAGE_SIZE}.`,
        defaultValue: DEFAULT_PAGE_SIZE,
      },
      after: { type: 'String', description: 'A cursor from an earlier page.' },
      ...(orderBy && {
        orderBy: { type: [orderBy], description: 'Sorting reads the whole list.' },
      }),
    },
  };
}

function connectionType(schema: Schema, object: ObjectModel): OutputType {
  const { writer, model } = schema;
  // A result of global search may need a read of its own, which can fail.
  const isSearch = object === model.search;
  const node = isSearch ? nodeType(schema) : writer.objectRef(object.name);
  const pageInfo = writer.object<List>('PageInfo', () => ({
    hasNextPage: { type: 'Boolean', nullable: false },
    hasPreviousPage: { type: 'Boolean', nullable: false },
    startCursor: { type: 'String', resolve: (list) => list.cursor(0) },
    endCursor: { type: 'String', resolve: (list) => list.endCursor() },
  }));
  const edge = writer.object<Edge>(`${object.name}Edge`, () => ({
    node: { type: node, nullable: isSearch },
    cursor: { type: 'String', nullable: false, resolve: ({ list, index }) => list.cursor(index) },
  }));
  return writer.object<List>(`${object.name}Connection`, () => ({
    nodes: {
      type: [node],
      nullable: { list: false, items: isSearch },
      resolve: (list) => list.nodes(),
    },
    edges: {
      type: [edge],
      nullable: false,
      resolve: (list) => list.nodes().map((each, index): Edge => ({ list, index, node: each })),
    },
    pageInfo: { type: pageInfo, nullable: false, resolve: (list) => list },
    totalCount: {
      type: 'Int',
      description: 'Counting reads the whole list.',
      resolve: (list) => list.totalCount(),
    },
  }));
}

function orderByType({ writer }: Schema, object: ObjectModel): InputType | undefined {
  const fields = object.fields.filter(
    (field) => field.readable && !field.isList && isScalar(field),
  );
  if (fields.length === 0) return undefined;
  return writer.input(`${object.name}OrderBy`, () => {
    const names = new NameSpace();
    const field = writer.enum(`${object.name}OrderField`, () =>
      fields.map(({ wapiName }) => [names.claim(enumValueName(wapiName)), wapiName]),
    );
    const direction = writer.enum('OrderDirection', () => [
      ['ASC', 'ASC'],
      ['DESC', 'DESC'],
    ]);
    return {
      field: { type: field, required: true },
      direction: { type: direction, defaultValue: 'ASC' },
    };
  });
}
