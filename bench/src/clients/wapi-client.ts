import { Pool } from 'undici';
import { ADMIN } from '../processes/lab.js';
import { basicLogin, parseAs, send, textOf, type HttpRequest } from './http.js';

export const WAPI_PATH = '/wapi/v2.13.7';
export const CONNECTIONS = 8;

/** A member of `/request`, or the plain call that does the same. */
export interface Call {
  readonly method: 'GET' | 'POST' | 'DELETE';
  readonly object: string;
  readonly data?: Readonly<Record<string, unknown>>;
  readonly args?: Readonly<Record<string, string | number>>;
}

/** A way to get the answers to calls that do not depend on each other. */
export type SendAll = <Answer>(calls: readonly Call[]) => Promise<Answer[]>;

export function search(object: string, fields: string, data = {}, args = {}): Call {
  return { method: 'GET', object, data, args: { _return_fields: fields, ...args } };
}

export function pathOf({ method, object, data, args }: Call): string {
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries({ ...(method === 'GET' && data), ...args })) {
    query.set(name, String(value));
  }
  return `${WAPI_PATH}/${object}?${query}`;
}

/** Plain WAPI at its best: kept-alive connections and one cookie session. */
export class WapiClient {
  private constructor(
    private readonly pool: Pool,
    private readonly cookie: string,
  ) {}

  static async logIn(origin: string): Promise<WapiClient> {
    const pool = new Pool(origin, { connections: CONNECTIONS });
    const { headers } = await send(pool, {
      method: 'GET',
      path: `${WAPI_PATH}/grid`,
      headers: { authorization: basicLogin(ADMIN) },
    });
    return new WapiClient(pool, String(headers['set-cookie']).replace(/;.*/, ''));
  }

  /** A GET, or with a body a POST. */
  request(path: string, body?: string): HttpRequest {
    const { cookie } = this;
    return body === undefined
      ? { method: 'GET', path, headers: { cookie } }
      : { method: 'POST', path, headers: { cookie, 'content-type': 'application/json' }, body };
  }

  async text(path: string, body?: string): Promise<string> {
    return textOf(await send(this.pool, this.request(path, body)));
  }

  async call<Answer>(path: string, body?: unknown): Promise<Answer> {
    return parseAs(await this.text(path, JSON.stringify(body)));
  }

  plain<Answer>(call: Call): Promise<Answer> {
    return this.call(pathOf(call), call.method === 'GET' ? undefined : call.data);
  }

  readonly oneByOne: SendAll = async <Answer>(calls: readonly Call[]) => {
    const answers: Answer[] = [];
    for (const call of calls) answers.push(await this.plain(call));
    return answers;
  };

  /** The pool holds them to 8 at a time. */
  readonly inParallel: SendAll = <Answer>(calls: readonly Call[]) =>
    Promise.all(calls.map((call) => this.plain<Answer>(call)));

  readonly inOneRequest: SendAll = (calls) => this.call(`${WAPI_PATH}/request`, calls);
}
