/* eslint-disable */
import * as types from './graphql.js';



/**
 * Map of all GraphQL operations in the project.
 *
 * This map has several performance disadvantages:
 * 1. It is not tree-shakeable, so it will include all operations in the project.
 * 2. It is not minifiable, so the string of a GraphQL query will be multiple times inside the bundle.
 * 3. It does not support dead code elimination, so it will add unused operations.
 *
 * Therefore it is highly recommended to use the babel or swc plugin for production.
 * Learn more about it here: https://the-guild.dev/graphql/codegen/plugins/presets/preset-client#reducing-bundle-size
 */
type Documents = {
    "subscription Networks($where: NetworkWhere, $orderBy: [NetworkOrderBy!], $first: Int) {\n  live(everySeconds: 5) {\n    networks(where: $where, orderBy: $orderBy, first: $first) {\n      totalCount\n      nodes {\n        ...NetworkRow\n      }\n    }\n  }\n}\n\nfragment NetworkRow on Network {\n  id\n  network\n  networkView\n  comment\n  dhcpUtilization\n  leases(first: 50, orderBy: [{field: ADDRESS}]) {\n    nodes {\n      address\n      hardware\n      clientHostname\n    }\n    pageInfo {\n      hasNextPage\n    }\n  }\n}\n\nmutation AllocateHost($name: String!, $network: ID!) {\n  createHost(input: {name: $name, ipv4addrs: [{nextAvailableIp: {id: $network}}]}) {\n    host {\n      name\n      ipv4addrs {\n        ipv4addr\n      }\n    }\n  }\n}": typeof types.NetworksDocument,
};
const documents: Documents = {
    "subscription Networks($where: NetworkWhere, $orderBy: [NetworkOrderBy!], $first: Int) {\n  live(everySeconds: 5) {\n    networks(where: $where, orderBy: $orderBy, first: $first) {\n      totalCount\n      nodes {\n        ...NetworkRow\n      }\n    }\n  }\n}\n\nfragment NetworkRow on Network {\n  id\n  network\n  networkView\n  comment\n  dhcpUtilization\n  leases(first: 50, orderBy: [{field: ADDRESS}]) {\n    nodes {\n      address\n      hardware\n      clientHostname\n    }\n    pageInfo {\n      hasNextPage\n    }\n  }\n}\n\nmutation AllocateHost($name: String!, $network: ID!) {\n  createHost(input: {name: $name, ipv4addrs: [{nextAvailableIp: {id: $network}}]}) {\n    host {\n      name\n      ipv4addrs {\n        ipv4addr\n      }\n    }\n  }\n}": types.NetworksDocument,
};

/**
 * The graphql function is used to parse GraphQL queries into a document that can be used by GraphQL clients.
 */
export function graphql(source: "subscription Networks($where: NetworkWhere, $orderBy: [NetworkOrderBy!], $first: Int) {\n  live(everySeconds: 5) {\n    networks(where: $where, orderBy: $orderBy, first: $first) {\n      totalCount\n      nodes {\n        ...NetworkRow\n      }\n    }\n  }\n}\n\nfragment NetworkRow on Network {\n  id\n  network\n  networkView\n  comment\n  dhcpUtilization\n  leases(first: 50, orderBy: [{field: ADDRESS}]) {\n    nodes {\n      address\n      hardware\n      clientHostname\n    }\n    pageInfo {\n      hasNextPage\n    }\n  }\n}\n\nmutation AllocateHost($name: String!, $network: ID!) {\n  createHost(input: {name: $name, ipv4addrs: [{nextAvailableIp: {id: $network}}]}) {\n    host {\n      name\n      ipv4addrs {\n        ipv4addr\n      }\n    }\n  }\n}"): typeof import('./graphql.js').NetworksDocument;


export function graphql(source: string) {
  return (documents as any)[source] ?? {};
}
