import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { isRefusal, rowsIn } from '../../wapi/batching/read.js';
import type { HttpMethod } from '../../wapi/connection.js';
import { GatewayError } from '../../wapi/gateway-error.js';
import { listOf, textOf, type Json, type JsonObject } from '../../wapi/json.js';
import { parseRefIn } from '../../wapi/ref.js';
import type { SessionConnection } from '../../wapi/session-connection.js';
import { Untestable, untestableIfRefused } from './check.js';
import { readAlone, readInBatch } from './samples.js';

/** A network of its own for one check. */
export interface TrialNetwork {
  readonly id: string;
  readonly cidr: string;
  readonly address: (last: number) => string;
}

/** Reserved for tests, as is 198.18.0.0/15, so that neither can stand for anything real. */
export const TRIAL_ZONE = 'doctor.test';
export const TRIAL_ADDRESSES = '198.18.0.0/16';

const COMMENT = 'Made by wapi-graphql doctor --write. Safe to delete.';
const REMOVAL_DELAYS_MS = [0, 500, 3000];

export function idIn(answer: Json | undefined): string {
  const id = parseRefIn(answer)?.id;
  if (id === undefined) throw new GatewayError('GRID_ERROR', 'The grid answered without a ref.');
  return id;
}

/** A network view and its DNS view, inside which `doctor --write` does all its writing. */
export class TrialViews {
  readonly networkView = `wapi-graphql-doctor-${randomBytes(4).toString('hex')}`;
  /** The DNS view that a grid makes along with a network view. */
  view = `default.${this.networkView}`;
  /** Whether a write went unanswered, and so may yet make something. */
  hasUnansweredWrite = false;
  private count = 0;

  constructor(readonly connection: SessionConnection) {}

  async write(method: HttpMethod, path: string, body?: Json): Promise<Json> {
    try {
      return await this.connection.send({ method, path, body, effect: 'write' });
    } catch (error) {
      if (error instanceof GatewayError && error.code === 'OUTCOME_UNKNOWN') {
        this.hasUnansweredWrite = true;
      }
      throw error;
    }
  }

  /** Resolves to the grid's answer, which is a task where writes wait for approval. */
  addNetworkView(): Promise<Json> {
    return this.write('POST', 'networkview', { name: this.networkView, comment: COMMENT });
  }

  async addZone(): Promise<void> {
    const { networkView: network_view } = this;
    const [made] = await this.find('view', { network_view });
    if (!made)
      await this.write('POST', 'view', { name: this.view, network_view, comment: COMMENT });
    this.view = textOf(made?.name) ?? this.view;
    await this.write('POST', 'zone_auth', { fqdn: TRIAL_ZONE, view: this.view });
  }

  /** Creates what a check starts from, in these views. Resolves to its id. */
  async add(wapiType: string, data: JsonObject): Promise<string> {
    const body = { ...data, ...this.placeOf(wapiType) };
    return idIn(await this.write('POST', wapiType, body).catch(untestableIfRefused));
  }

  async addNetwork(): Promise<TrialNetwork> {
    const prefix = `198.18.${++this.count}`;
    const cidr = `${prefix}.0/24`;
    const id = await this.add('network', { network: cidr });
    return { id, cidr, address: (last) => `${prefix}.${last}` };
  }

  newName(): string {
    return `t${++this.count}.${TRIAL_ZONE}`;
  }

  /** The member of a `/request` that creates an object in these views. */
  creation(wapiType: string, data: JsonObject, fields = 'name'): JsonObject {
    const args = { _return_fields: fields };
    return { method: 'POST', object: wapiType, data: { ...data, ...this.placeOf(wapiType) }, args };
  }

  async request(members: readonly JsonObject[]): Promise<readonly Json[]> {
    const probe = { wapiType: 'networkview', fields: [], maxRows: 1 };
    await readInBatch(this.connection, [probe]).catch((error: unknown) => {
      throw isRefusal(error) ? new Untestable('/request is refused.') : error;
    });
    return listOf(await this.write('POST', 'request', members));
  }

  /** Creates an object as a check's own step, and resolves to the fields named. */
  async create(wapiType: string, data: JsonObject, fields: readonly string[]): Promise<JsonObject> {
    const body = { ...data, ...this.placeOf(wapiType) };
    return this.read(idIn(await this.write('POST', wapiType, body)), fields);
  }

  async read(id: string, fields: readonly string[]): Promise<JsonObject> {
    const query = [['_return_fields', fields.join()] as const];
    const answer = await this.connection.send({ method: 'GET', path: id, query, effect: 'read' });
    return rowsIn(answer)[0] ?? {};
  }

  findInside(
    wapiType: string,
    terms: Record<string, string>,
    fields: readonly string[] = [],
  ): Promise<readonly JsonObject[]> {
    return this.find(wapiType, { ...terms, ...this.placeOf(wapiType) }, fields);
  }

  find(
    wapiType: string,
    terms: Record<string, string>,
    fields: readonly string[] = [],
  ): Promise<readonly JsonObject[]> {
    return readAlone(this.connection, { wapiType, search: Object.entries(terms), fields });
  }

  /** Goes by name, since a create may have worked without being answered. */
  async remove(): Promise<void> {
    let failure: unknown;
    for (const delayMs of REMOVAL_DELAYS_MS) {
      await sleep(delayMs);
      try {
        await this.removeNamed('networkview', this.networkView);
        await this.removeNamed('view', this.view);
        return;
      } catch (error) {
        failure = error;
      }
    }
    throw failure;
  }

  private async removeNamed(wapiType: string, name: string): Promise<void> {
    // Never trust a search with a delete: a row must show the name itself.
    const own = async (): Promise<readonly JsonObject[]> =>
      (await this.find(wapiType, { name }, ['name'])).filter((row) => row.name === name);
    const [row] = await own();
    if (!row) return;
    await this.connection.send({ method: 'DELETE', path: idIn(row), effect: 'write' });
    if ((await own()).length > 0) throw new Error(`The grid still has "${name}" after its delete.`);
  }

  private placeOf(wapiType: string): Record<string, string> {
    const isDns = /^(record:|zone_|allrecords)/.test(wapiType);
    return isDns ? { view: this.view } : { network_view: this.networkView };
  }
}
