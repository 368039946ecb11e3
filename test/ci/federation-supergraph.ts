import { getStitchedSchemaFromSupergraphSdl } from '@graphql-tools/federation';
import { composeServices } from '@theguild/federation-composition';
import { parse } from 'graphql';
import { createSchema, createYoga } from 'graphql-yoga';
import { listenOn, send } from '../server/serve.js';

const ASSETS_SDL = `
  extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key", "@shareable"])
  type Query { assets: [Asset!]!  assetPage: PageInfo }
  type Asset { tag: String!  host: Host  network: Network }
  type Host @key(fields: "id") { id: ID!  assetTag: String }
  type Network @key(fields: "id", resolvable: false) { id: ID! }
  type PageInfo @shareable {
    hasNextPage: Boolean!  hasPreviousPage: Boolean!  startCursor: String  endCursor: String
  }
`;

/** An inventory, which refers to the grid's hosts and networks and adds a field to Host. */
function assetsSubgraph(assets) {
  const schema = createSchema({
    typeDefs: `
      ${ASSETS_SDL.replace(/extend schema.*|@\w+(\(.*\))?/g, '')}
      scalar _Any
      type _Service { sdl: String! }
      extend type Query { _service: _Service!  _entities(representations: [_Any!]!): [_Entity]! }
      union _Entity = Host
    `,
    resolvers: {
      Query: {
        assets: () => assets,
        _service: () => ({ sdl: ASSETS_SDL }),
        _entities: (_root, { representations }) => representations,
      },
      Host: { assetTag: ({ id }) => assets.find(({ host }) => host.id === id)?.tag },
    },
  });
  return createYoga({ schema, logging: false });
}

/** Composes from what each subgraph says of itself, as a schema registry does. */
export async function compose(gateway, assets, headers = {}) {
  const handlers = { grid: gateway.handle, assets: assetsSubgraph(assets) };
  const subgraphs = [];
  for (const [name, handler] of Object.entries(handlers)) {
    const url = `${await listenOn(handler)}/graphql`;
    const { data } = await send(url, { json: { query: '{ _service { sdl } }' }, headers });
    subgraphs.push({ name, url, typeDefs: parse(data._service.sdl) });
  }
  return composeServices(subgraphs);
}

/** Serves a supergraph with the runtime of Hive Gateway, which passes the caller's login on. */
export async function serveSupergraph({ supergraphSdl }) {
  const schema = getStitchedSchemaFromSupergraphSdl({
    supergraphSdl,
    httpExecutorOpts: {
      headers: ({ context }) => ({ authorization: context.request.headers.get('authorization') }),
    },
  });
  return `${await listenOn(createYoga({ schema, logging: false }))}/graphql`;
}
