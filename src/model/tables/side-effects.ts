import { governingType, typeMatcher } from '../type-pattern.js';

const NETWORKS = 'network,ipv6network,networkcontainer,ipv6networkcontainer';
const ADDRESS_USERS = 'record:host,bulkhost,*fixedaddress,range,ipv6range,lease,roaminghost';
const RECORDS = 'record:*,sharedrecord:*,bulkhost';

/**
 * What a write of one type can change in objects of others. A needless entry costs a live query
 * one poll, and a missing one delays it until its next.
 */
const SIDE_EFFECTS = [
  // Listings of other objects, and what the grid notes of any write.
  {
    writes: '*',
    change: 'search,all*,*:allrecords,db_objects,*status,*task,grid:servicerestart:*',
  },
  // What holds other objects, lends them values, or is named by them.
  { writes: 'view,networkview,extensibleattributedef,grid,grid:*,member,member:*', change: '*' },
  { writes: 'fileop,*task,permission,admin*,superhost,ipv4address,ipv6address', change: '*' },
  { writes: 'zone_*,sharedrecordgroup,nsgroup*,namedacl', change: `zone_*,view,${RECORDS}` },
  { writes: `${NETWORKS},*sharednetwork,vlan*`, change: `${NETWORKS},*sharednetwork,vlan*` },
  { writes: NETWORKS, change: `${ADDRESS_USERS},zone_auth` },
  { writes: 'dtc:*', change: 'dtc:*,record:dtclbdn' },
  // A zone's serial number, a record's PTR, and the use of addresses.
  { writes: RECORDS, change: 'zone_*,record:ptr' },
  { writes: ADDRESS_USERS, change: 'lease,range,ipv6range,*sharednetwork' },
  {
    writes: `${NETWORKS},${ADDRESS_USERS},record:a,record:aaaa,record:ptr`,
    change: `${NETWORKS},ipv4address,ipv6address,*:statistics`,
  },
].map(({ writes, change }) => ({ writes: typeMatcher(writes), change: typeMatcher(change) }));

/** Tells, for any type, whether a write of `writtenType` may have changed objects of it. */
export function mayBeChangedBy(writtenType: string): (wapiType: string) => boolean {
  const written = governingType(writtenType);
  const effects = SIDE_EFFECTS.filter(({ writes }) => writes(written));
  return (wapiType) => wapiType === written || effects.some(({ change }) => change(wapiType));
}
