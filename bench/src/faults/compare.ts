import { WAPI_PATH, WapiClient } from '../clients/wapi-client.js';
import { operationAt } from './operations.js';
import type { Told } from './retrying-caller.js';

/** How the grid's end state differs from what callers were told. */
export interface Differences {
  missing: number;
  repeated: number;
  refusedButDone: number;
  sharedAddresses: number;
}

interface Row {
  readonly name: string;
  readonly comment?: string;
  readonly ipv4addr?: string;
}

export async function compareWithGrid(
  gridOrigin: string,
  told: readonly Told[],
  accepted: ReadonlyMap<string, number>,
): Promise<Differences> {
  const grid = await WapiClient.logIn(gridOrigin);
  const readAll = (type: string, fields: string): Promise<Row[]> =>
    grid.call(`${WAPI_PATH}/${type}?_return_fields=${fields}&_max_results=${2 * told.length}`);
  const records = await readAll('record:a', 'name,comment,ipv4addr');
  const hosts = await readAll('record:host', 'name,comment');
  const hostNames = new Set(hosts.map(({ name }) => name));
  const rowsByComment = new Map<string | undefined, Row[]>();
  for (const row of [...records, ...hosts]) {
    rowsByComment.set(row.comment, [...(rowsByComment.get(row.comment) ?? []), row]);
  }

  const found: Differences = { missing: 0, repeated: 0, refusedButDone: 0, sharedAddresses: 0 };
  const addresses = new Set<string | undefined>();
  for (const [number, { verdict, address }] of told.entries()) {
    const { kind, trace } = operationAt(number);
    if (kind === 'read') continue;
    const rows = rowsByComment.get(trace) ?? [];
    const isDone = kind === 'delete' ? !hostNames.has(trace) : rows.length > 0;
    const isAsTold = address === undefined || rows.some(({ ipv4addr }) => ipv4addr === address);
    if (verdict === 'done' && !(isDone && isAsTold)) found.missing++;
    if (verdict === 'refused' && isDone) found.refusedButDone++;
    if (rows.length > 1 || (accepted.get(trace) ?? 0) > 1) found.repeated++;
    for (const { ipv4addr } of kind === 'allocate' ? rows : []) {
      if (addresses.has(ipv4addr)) found.sharedAddresses++;
      addresses.add(ipv4addr);
    }
  }
  return found;
}
