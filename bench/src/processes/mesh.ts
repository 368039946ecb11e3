// GraphQL Mesh's OpenAPI handler, with a cookie session and 8 kept-alive connections to the grid.
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { loadGraphQLSchemaFromOpenAPI } from '@omnigraph/openapi';
import { createYoga } from 'graphql-yoga';
import { WAPI_PATH, WapiClient } from '../clients/wapi-client.js';

const origin = process.argv[2] ?? '';
const grid = await WapiClient.logIn(origin);
const readsByOperation = new WeakMap<object, Map<string, Promise<string>>>();

/** Equal reads of one operation share a call, as under Mesh's plugin for that. */
function readOnce(path: string, operation: object): Promise<string> {
  const reads = readsByOperation.get(operation) ?? new Map<string, Promise<string>>();
  const read = reads.get(path) ?? grid.text(path);
  readsByOperation.set(operation, reads.set(path, read));
  return read;
}

const schema = await loadGraphQLSchemaFromOpenAPI('wapi', {
  source: fileURLToPath(new URL('../../wapi.openapi.yaml', import.meta.url)),
  endpoint: origin + WAPI_PATH,
  async fetch(url, init, operation: object): Promise<Response> {
    const path = url.slice(origin.length);
    const body = init?.body;
    const text = await (typeof body === 'string'
      ? grid.text(path, body)
      : readOnce(path, operation));
    return new yoga.fetchAPI.Response(text, { headers: { 'content-type': 'application/json' } });
  },
});
const yoga = createYoga({ schema, logging: false, maskedErrors: false });
createServer(yoga.requestListener).listen(0, '127.0.0.1');
