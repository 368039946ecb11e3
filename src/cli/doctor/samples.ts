import { isRefusal, rowsIn, toCall, toMember, type Read } from '../../wapi/batching/read.js';
import { isJsonList, isJsonObject, type JsonObject } from '../../wapi/json.js';
import type { SessionConnection } from '../../wapi/session-connection.js';
import { Untestable } from './check.js';

const SAMPLE_ROWS = 6;
const COMMON_TYPES = ['network', 'record:host', 'zone_auth', 'view', 'networkview'];

export interface Sample {
  readonly read: Read;
  readonly rows: readonly JsonObject[];
}

export async function readAlone(
  connection: SessionConnection,
  read: Read,
): Promise<readonly JsonObject[]> {
  return rowsIn(await connection.send(toCall(read)));
}

export async function readInBatch(
  connection: SessionConnection,
  reads: readonly Read[],
): Promise<(readonly JsonObject[])[]> {
  const body = reads.map((read) => toMember(read));
  const answer = await connection.send({ method: 'POST', path: 'request', body, effect: 'read' });
  return isJsonList(answer) ? answer.map(rowsIn) : [];
}

/** The first few objects of the first of these types of which the account sees enough. */
export async function sample(
  connection: SessionConnection,
  leastRows: number,
  wapiTypes: readonly string[] = COMMON_TYPES,
): Promise<Sample> {
  for (const wapiType of wapiTypes) {
    const read = { wapiType, fields: [], maxRows: SAMPLE_ROWS };
    const rows = await readAlone(connection, read).catch((error: unknown) => {
      if (isRefusal(error)) return [];
      throw error;
    });
    if (rows.length >= leastRows) return { read, rows };
  }
  throw new Untestable(`The account sees too few objects of ${wapiTypes.join(', ')}.`);
}

export async function sampleHostAddress(connection: SessionConnection): Promise<string> {
  const { rows } = await sample(connection, 1, ['record:host']);
  const address = rows.flatMap(addressesOf).find((each) => typeof each.ipv4addr === 'string');
  if (typeof address?.ipv4addr === 'string') return address.ipv4addr;
  throw new Untestable('None of the first hosts has an IPv4 address.');
}

export function addressesOf({ ipv4addrs }: JsonObject): JsonObject[] {
  return isJsonList(ipv4addrs) ? ipv4addrs.filter(isJsonObject) : [];
}
