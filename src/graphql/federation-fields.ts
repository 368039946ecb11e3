import {
  type FieldDefinitionNode,
  GraphQLScalarType,
  GraphQLSchema,
  isIntrospectionType,
  isSpecifiedScalarType,
  Kind,
  parse,
  print,
  printSchema,
  printType,
  visit,
} from 'graphql';
import { type Pausable, runInTurns } from '../model/pausable.js';
import { loadNodes, parseIdOf } from '../planning/reads/references.js';
import { Selection } from '../planning/reads/selection.js';
import { badInput } from '../wapi/gateway-error.js';
import { type Json, listOf, objectOf, textOf } from '../wapi/json.js';
import type { Ref } from '../wapi/ref.js';
import type { FieldSpecs } from './schema-writer.js';
import type { Schema } from './value-types.js';

const LINK =
  'extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key", "@shareable"])';
/** What the protocol adds, and a subgraph's SDL leaves out. */
const OWN_TYPES = ['_Service', '_Entity', '_Any'];
const OWN_FIELDS = ['_service', '_entities'];
/** It gives a `Query`, which in a supergraph has other subgraphs' fields, so it would not compose. */
const LIVE_FIELD = 'live';

/** The two queries of an Apollo Federation subgraph. Every object is an entity, keyed by `id`. */
export function federationFields({ writer, model }: Schema): FieldSpecs<unknown> {
  const readable = [...model.objects.values()].filter((object) => object.readable);
  const entities = new Map(readable.map((object) => [object.name, object]));
  const representation = writer.scalar(new GraphQLScalarType({ name: '_Any' }));
  let sdl: Promise<string> | undefined;
  const refOf = (entity: Json): Ref => {
    const { __typename: typeName, id } = objectOf(entity);
    const object = entities.get(textOf(typeName) ?? '');
    if (!object) throw badInput(`${JSON.stringify(typeName)} is not an entity type.`);
    return parseIdOf(object, textOf(id) ?? '');
  };
  return {
    _service: {
      type: writer.object('_Service', () => ({ sdl: { type: 'String', nullable: false } })),
      nullable: false,
      resolve: async (_root, _args, _operation, info) => ({
        sdl: await (sdl ??= runInTurns(subgraphSdl(info.schema, new Set(entities.keys())))),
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
        loadNodes(operation, listOf(representations), refOf, Selection.of(info)),
    },
  };
}

/** graphql-js prints no applied directives, so they are put into its text, a type at a time. */
function* subgraphSdl(schema: GraphQLSchema, entityNames: ReadonlySet<string>): Pausable<string> {
  const directives = parse(printSchema(new GraphQLSchema({ directives: schema.getDirectives() })))
    .definitions.filter(({ kind }) => kind === Kind.DIRECTIVE_DEFINITION)
    .map(print);
  const parts = [LINK, ...directives];
  for (const type of Object.values(schema.getTypeMap())) {
    const { name } = type;
    if (isIntrospectionType(type) || isSpecifiedScalarType(type) || OWN_TYPES.includes(name))
      continue;
    let text = printType(type);
    if (type === schema.getQueryType()) text = withoutFields(text, OWN_FIELDS);
    if (type === schema.getSubscriptionType()) text = withoutFields(text, [LIVE_FIELD]);
    // Other subgraphs are likely to have a PageInfo too.
    const directive = entityNames.has(name)
      ? '@key(fields: "id")'
      : name === 'PageInfo' && '@shareable';
    parts.push(
      directive
        ? text.replace(new RegExp(`^(type ${name}\\b.*) \\{$`, 'm'), `$1 ${directive} {`)
        : text,
    );
    yield;
  }
  return parts.join('\n\n');
}

function withoutFields(sdl: string, names: readonly string[]): string {
  const FieldDefinition = ({ name }: FieldDefinitionNode): null | undefined =>
    names.includes(name.value) ? null : undefined;
  return print(visit(parse(sdl, { noLocation: true }), { FieldDefinition }));
}
