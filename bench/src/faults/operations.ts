import { hostName, zoneName } from '../processes/grid-data.js';

export const MARK = /mark-\d+-end/g;

export interface Operation {
  readonly kind: 'read' | 'allocate' | 'create' | 'update' | 'delete';
  readonly query: string;
  readonly variables: Readonly<Record<string, unknown>>;
  /** The comment that a write leaves, or the name of the host that it deletes. */
  readonly trace: string;
}

/** Twenty operations: two allocate, three write otherwise, and the rest read. */
const CYCLE = 20;
const READ_ONLY_HOSTS = 200;

const LOOK_UP = 'query ($name: String) { host(name: $name) { name parentZone { fqdn } } }';
const LIST =
  'query ($zone: String) { zone(fqdn: $zone) { hosts(first: 5) { nodes { name comment } } } }';
// A name can hold several A records, so the grid would accept an allocation that was sent twice.
const CREATE =
  'mutation ($input: CreateARecordInput!) { write: createARecord(input: $input) { id aRecord { ipv4addr } } }';
const UPDATE =
  'mutation ($name: String, $comment: String) { write: updateHost(where: { name: { eq: $name } }, input: { comment: $comment }) { id } }';
const DELETE =
  'mutation ($name: String) { write: deleteHost(where: { name: { eq: $name } }) { id } }';

/** Each update and delete has a host of its own, so that the grid's end state tells of each. */
export function hostsNeeded(operations: number): number {
  return READ_ONLY_HOSTS + 2 * Math.ceil(operations / CYCLE);
}

/** Allocations go to one network for a while, so that callers compete for its next address. */
const OPERATIONS_A_NETWORK = 1000;

export function networksNeeded(operations: number): number {
  return Math.ceil(operations / OPERATIONS_A_NETWORK);
}

export function operationAt(number: number): Operation {
  const comment = `mark-${number}-end`;
  const name = `a${number}.${zoneName(number)}`;
  const ownHost = READ_ONLY_HOSTS + 2 * Math.floor(number / CYCLE);
  const write = (kind: Operation['kind'], query: string, variables: object): Operation => ({
    kind,
    query,
    variables: { ...variables },
    trace: kind === 'delete' ? hostName(ownHost + 1) : comment,
  });
  switch (number % CYCLE) {
    case 0:
    case 1: {
      const block = Math.floor(number / OPERATIONS_A_NETWORK);
      const nextAvailableIp = { network: `10.0.${block}.0/24` };
      return write('allocate', CREATE, { input: { name, comment, nextAvailableIp } });
    }
    case 5:
      return write('create', CREATE, { input: { name, comment, ipv4addr: '192.0.2.1' } });
    case 10:
      return write('update', UPDATE, { name: hostName(ownHost), comment });
    case 15:
      return write('delete', DELETE, { name: hostName(ownHost + 1) });
    case 19:
      return { kind: 'read', query: LIST, variables: { zone: zoneName(number) }, trace: '' };
    default: {
      const variables = { name: hostName(number % READ_ONLY_HOSTS) };
      return { kind: 'read', query: LOOK_UP, variables, trace: '' };
    }
  }
}
