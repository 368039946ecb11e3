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
    "query NetworkValues($network: String!) {\n  network(network: $network) {\n    dhcpUtilization\n    extattr(name: \"Cost Center\") {\n      value\n    }\n    leases(first: 1) {\n      nodes {\n        bindingState\n        ends\n      }\n    }\n  }\n}\n\nquery AddressOwners($address: String!) {\n  ipv4Address(ipAddress: $address) {\n    objects {\n      __typename\n      ... on FixedAddress {\n        mac\n      }\n    }\n  }\n}\n\nmutation SetTtl($name: String!, $ttl: UnsignedInt) {\n  updateHost(where: {name: {eq: $name}}, input: {ttl: $ttl}) {\n    host {\n      ttl\n      useTtl\n    }\n  }\n}": typeof types.NetworkValuesDocument,
};
const documents: Documents = {
    "query NetworkValues($network: String!) {\n  network(network: $network) {\n    dhcpUtilization\n    extattr(name: \"Cost Center\") {\n      value\n    }\n    leases(first: 1) {\n      nodes {\n        bindingState\n        ends\n      }\n    }\n  }\n}\n\nquery AddressOwners($address: String!) {\n  ipv4Address(ipAddress: $address) {\n    objects {\n      __typename\n      ... on FixedAddress {\n        mac\n      }\n    }\n  }\n}\n\nmutation SetTtl($name: String!, $ttl: UnsignedInt) {\n  updateHost(where: {name: {eq: $name}}, input: {ttl: $ttl}) {\n    host {\n      ttl\n      useTtl\n    }\n  }\n}": types.NetworkValuesDocument,
};

/**
 * The graphql function is used to parse GraphQL queries into a document that can be used by GraphQL clients.
 */
export function graphql(source: "query NetworkValues($network: String!) {\n  network(network: $network) {\n    dhcpUtilization\n    extattr(name: \"Cost Center\") {\n      value\n    }\n    leases(first: 1) {\n      nodes {\n        bindingState\n        ends\n      }\n    }\n  }\n}\n\nquery AddressOwners($address: String!) {\n  ipv4Address(ipAddress: $address) {\n    objects {\n      __typename\n      ... on FixedAddress {\n        mac\n      }\n    }\n  }\n}\n\nmutation SetTtl($name: String!, $ttl: UnsignedInt) {\n  updateHost(where: {name: {eq: $name}}, input: {ttl: $ttl}) {\n    host {\n      ttl\n      useTtl\n    }\n  }\n}"): typeof import('./graphql.js').NetworkValuesDocument;


export function graphql(source: string) {
  return (documents as any)[source] ?? {};
}
