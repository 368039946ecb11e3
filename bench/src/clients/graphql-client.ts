import { Pool } from 'undici';
import { ADMIN } from '../processes/lab.js';
import type { ServerProcess } from '../processes/server-process.js';
import { basicLogin, parseAs, send, textOf, type HttpRequest } from './http.js';

export function graphqlRequest(query: string, variables = {}, headers = {}): HttpRequest {
  return {
    method: 'POST',
    path: '/graphql',
    headers: { 'content-type': 'application/json', authorization: basicLogin(ADMIN), ...headers },
    body: JSON.stringify({ query, variables }),
  };
}

export class GraphqlClient {
  readonly pool: Pool;

  constructor({ origin }: Pick<ServerProcess, 'origin'>) {
    this.pool = new Pool(origin);
  }

  /** Rejects if the answer has errors. */
  async data<Data>(query: string, variables = {}, headers = {}): Promise<Data> {
    const answer = await send(this.pool, graphqlRequest(query, variables, headers));
    const { data, errors } = parseAs<{ data: Data; errors?: unknown[] }>(textOf(answer));
    if (errors) throw new Error(`A query failed: ${JSON.stringify(errors[0])}`);
    return data;
  }
}
