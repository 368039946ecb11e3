import { DirectiveLocation, GraphQLDirective, GraphQLInt, GraphQLNonNull } from 'graphql';
import type { ObjectModel } from '../model/model.js';
import { enumValueName, NameSpace } from '../model/names.js';
import type { ValueCount } from '../planning/reads/count-by.js';
import type { List } from '../planning/reads/list.js';
import { DEFAULT_PAGE_SIZE } from '../planning/reads/list-arguments.js';
import { MAX_PAGE_SIZE } from '../planning/reads/scan.js';
import { MAX_SCAN_AGE_SECONDS } from '../planning/reads/scan-store.js';
import { Selection } from '../planning/reads/selection.js';
import { attributesField, sortableFields } from '../planning/reads/subject.js';
import { whereType } from './filter-types.js';
import { nodeType } from './node-type.js';
import { NULL_ONLY_ON_ERROR } from './print-schema.js';
import type { FieldSpec, InputSpecs, InputType, OutputType } from './schema-writer.js';
import { leafType, type Schema } from './value-types.js';

export const CachedDirective = new GraphQLDirective({
  name: 'cached',
  description:
    'Lets the lists of a query be filtered, sorted and counted from an earlier scan. `extensions.cached.age` gives its age in seconds.',
  locations: [DirectiveLocation.QUERY],
  args: {
    maxAge: {
      type: new GraphQLNonNull(GraphQLInt),
      description: `In seconds. No scan is kept for more than ${MAX_SCAN_AGE_SECONDS}.`,
    },
  },
});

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
      last: { type: 'Int', description: 'In place of `first`, to page from the end.' },
      before: { type: 'String', description: 'A cursor from a later page.' },
      offset: { type: 'Int', description: 'How many objects to pass over.' },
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
    startCursor: { type: 'String', resolve: (list) => list.startCursor() },
    endCursor: { type: 'String', resolve: (list) => list.endCursor() },
  }));
  const edge = writer.object<Edge>(`${object.name}Edge`, () => ({
    node: { type: node, nullable: isSearch },
    cursor: { type: 'String', nullable: false, resolve: ({ list, index }) => list.cursor(index) },
  }));
  const countBy = countByField(schema, object);
  return writer.object<List>(`${object.name}Connection`, () => ({
    nodes: {
      type: [node],
      nullable: { list: false, items: isSearch },
      resolve: (list, _args, operation, info) =>
        operation.inParts(list.nodes(), Selection.of(info)),
    },
    edges: {
      type: [edge],
      nullable: false,
      resolve(list, _args, operation, info) {
        const edges = list.nodes().map((each, index): Edge => ({ list, index, node: each }));
        return operation.inParts(edges, Selection.of(info));
      },
    },
    pageInfo: { type: pageInfo, nullable: false, resolve: (list) => list },
    totalCount: {
      type: 'Int',
      description: 'Counting reads the whole list.',
      extensions: NULL_ONLY_ON_ERROR,
      resolve: (list) => list.totalCount(),
    },
    ...(countBy && { countBy }),
  }));
}

function countByField(schema: Schema, object: ObjectModel): FieldSpec<List> | undefined {
  const args = subjectInputs(schema, object);
  if (!args) return undefined;
  const valueCount = schema.writer.object<ValueCount>(
    'ValueCount',
    () => ({
      value: { type: leafType(schema, { kind: 'json' }), description: 'Null for "not set".' },
      count: { type: 'Int', nullable: false },
    }),
    { description: 'How many objects have one value. One with several values counts under each.' },
  );
  return {
    type: [valueCount],
    description: 'The commonest value comes first. Reads the whole list.',
    args,
    extensions: NULL_ONLY_ON_ERROR,
    resolve: (list, values) => list.countBy(values),
  };
}

function orderByType(schema: Schema, object: ObjectModel): InputType | undefined {
  const { writer } = schema;
  const inputs = subjectInputs(schema, object);
  if (!inputs) return undefined;
  const direction = writer.enum('OrderDirection', () => [
    ['ASC', 'ASC'],
    ['DESC', 'DESC'],
  ]);
  return writer.input(`${object.name}OrderBy`, () => ({
    ...inputs,
    direction: { type: direction, defaultValue: 'ASC' },
  }));
}

/** The inputs that name what to sort or count by; undefined if there is nothing. */
function subjectInputs({ writer }: Schema, object: ObjectModel): InputSpecs | undefined {
  const fields = sortableFields(object);
  const inputs: InputSpecs = {};
  if (fields.length > 0) {
    const type = writer.enum(`${object.name}OrderField`, () => {
      const names = new NameSpace();
      // Single values claim their names first, so that no list or address can take one from them.
      return fields
        .toSorted((a, b) => Number(a.isList || !a.readable) - Number(b.isList || !b.readable))
        .map(({ wapiName }) => [names.claim(enumValueName(wapiName)), wapiName]);
    });
    inputs.field = { type };
  }
  if (attributesField(object)?.readable) {
    inputs.extattr = { type: 'String', description: "An attribute's name, in place of `field`." };
  }
  return Object.keys(inputs).length > 0 ? inputs : undefined;
}
