import { search, type Call } from '../clients/wapi-client.js';

export const PAGE_SIZE = 1000;

/** Every value that the grid sends for these return fields, so that the gateway drops nothing. */
const RETURN_FIELDS = 'name,view,comment,ipv4addrs';
const SELECTION = 'ref name view comment ipv4addrs { ref ipv4addr host configureForDhcp }';

export const LOOKUP_QUERY = `query ($name: String!) { host(name: $name) { ${SELECTION} } }`;
export const PAGE_QUERY = `query ($after: String) {
  hosts(first: ${PAGE_SIZE}, after: $after) {
    nodes { ${SELECTION} }
    pageInfo { hasNextPage endCursor }
  }
}`;

export interface HostPage {
  readonly hosts: {
    readonly nodes: unknown[];
    readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string };
  };
}

export function lookUpCall(name: string): Call {
  return search('record:host', RETURN_FIELDS, { name });
}

export function pageCall(args = {}): Call {
  return search('record:host', RETURN_FIELDS, {}, { _max_results: PAGE_SIZE, ...args });
}
