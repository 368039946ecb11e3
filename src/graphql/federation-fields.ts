import {
  type ConstDirectiveNode,
  GraphQLScalarType,
  type GraphQLSchema,
  Kind,
  parse,
  print,
  printSchema,
  visit,
} from 'graphql';
import { parseIdOf } from '../planning/reads/references.js';
import { badInput } from '../wapi/gateway-error.js';
import { listOf, objectOf, textOf } from '../wapi/json.js';
import { loadNode } from './query-fields.js';
import type { FieldSpecs } from './schema-writer.js';
import type { Schema } from './value-types.js';

const LINK =
  'extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key", "@shareable"])';
const FEDERATION_NAMES = ['_service', '_entities', '_Service', '_Entity', '_Any'];

/** The two queries of an Apollo Federation subgraph. Every object is an entity, keyed by `id`. */
export function federationFields({ writer, model }: Schema): FieldSpecs<unknown> {
  const readable = [...model.objects.values()].filter((object) => object.readable);
  const entities = new Map(readable.map((object) => [object.name, object]));
  const representation = writer.scalar(new GraphQLScalarType({ name: '_Any' }));
  let sdl: string | undefined;
  return {
    _service: {
      type: writer.object('_Service', () => ({ sdl: { type: 'String', nullable: false } })),
      nullable: false,
      resolve: (_root, _args, _operation, info) => ({
        sdl: (sdl ??= subgraphSdl(info.schema, new Set(entities.keys()))),
      }),
    },
    _entities: {
      type: [
        writer.union(
          '_Entity',
          readable.map(({ name }) => writer.objectRef(name)),
        ),
      ],
      nullable: { list: false, items: true },
      args: { representations: { type: [representation], required: true } },
      resolve: (_root, { representations }, operation, info) =>
        listOf(representations).map(async (each) => {
          const { __typename: typeName, id } = objectOf(each);
          const object = entities.get(textOf(typeName) ?? '');
          if (!object) throw badInput(`${JSON.stringify(typeName)} is not an entity type.`);
          return loadNode(operation, parseIdOf(object, textOf(id) ?? '').id, info);
        }),
    },
  };
}

/** graphql-js prints no applied directives, so they are added to its output. */
function subgraphSdl(schema: GraphQLSchema, entityNames: ReadonlySet<string>): string {
  const [key, shareable] = directivesOf('type T @key(fields: "id") @shareable');
  const document = visit(parse(printSchema(schema), { noLocation: true }), {
    enter(node) {
      if ('name' in node && FEDERATION_NAMES.includes(node.name?.value ?? '')) return null;
      if (node.kind !== Kind.OBJECT_TYPE_DEFINITION || node.directives?.length) return undefined;
      // Other subgraphs are likely to have a PageInfo too.
      const name = node.name.value;
      const directive = entityNames.has(name) ? key : name === 'PageInfo' && shareable;
      return directive ? { ...node, directives: [directive] } : undefined;
    },
  });
  return `${LINK}\n\n${print(document)}`;
}

function directivesOf(sdl: string): readonly ConstDirectiveNode[] {
  const [definition] = parse(sdl).definitions;
  return definition?.kind === Kind.OBJECT_TYPE_DEFINITION ? (definition.directives ?? []) : [];
}
