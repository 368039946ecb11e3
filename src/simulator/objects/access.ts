import type { Context } from '../context.js';
import { objectsOf, textOf } from '../json.js';
import { FAMILIES } from '../net/address.js';
import { holds, parseCidr } from '../net/cidr.js';
import { conflictError, forbidden, type Refusal } from '../refusal.js';
import type { Row } from '../store/table.js';
import type { Permission } from '../users.js';

type Access = Permission['access'];

/** Where an object lies. What it does not lie in is empty. */
type Place = Required<Omit<Permission, 'access'>>;

const STRICTEST_FIRST: readonly Access[] = ['deny', 'read', 'write'];
/** A zone or a network is more specific than any view. */
const OBJECT_RANK = 1000;

function placeOf({ type, data }: Row): Place {
  const zone = textOf(type.startsWith('zone_') ? data.display_domain : data.zone).trim();
  // A host belongs to its zone, and only without one to the network of its first address.
  const [address] = FAMILIES.flatMap(({ hostField }) => (zone ? [] : objectsOf(data[hostField])));
  return {
    view: textOf(type === 'view' ? data.name : data.view),
    networkView: textOf(type === 'networkview' ? data.name : data.network_view),
    zone,
    network: textOf(data.network ?? address?.network),
  };
}

function isWithin(inner: string, outer: string): boolean {
  const [small, large] = [parseCidr(inner), parseCidr(outer)];
  if (!small || small.family !== large?.family) return false;
  return holds(large, small.first) && holds(large, small.last);
}

function covers({ view, networkView, zone, network }: Permission, place: Place): boolean {
  return (
    (view === undefined || view === place.view) &&
    (networkView === undefined || networkView === place.networkView) &&
    (zone === undefined || `.${place.zone}`.endsWith(`.${zone}`)) &&
    (network === undefined || isWithin(place.network, network))
  );
}

function rankOf({ view, networkView, zone, network }: Permission): number {
  const depth = zone?.split('.').length ?? parseCidr(network ?? '')?.prefix;
  const views = 2 * Number(view !== undefined) + Number(networkView !== undefined);
  return (depth === undefined ? 0 : OBJECT_RANK * (depth + 1)) + views;
}

function accessTo(permissions: readonly Permission[], row: Row): Access {
  const place = placeOf(row);
  const [deciding] = permissions
    .filter((permission) => covers(permission, place))
    .sort(
      (a, b) =>
        rankOf(b) - rankOf(a) ||
        STRICTEST_FIRST.indexOf(a.access) - STRICTEST_FIRST.indexOf(b.access),
    );
  if (!deciding) return 'read';
  // A default of `deny` leaves the views and the grid's settings in sight, as any user needs them.
  const isData = place.networkView !== '' || place.view !== '';
  const isNeeded = !isData || row.type === 'view' || row.type === 'networkview';
  return deciding.access === 'deny' && rankOf(deciding) === 0 && isNeeded
    ? 'read'
    : deciding.access;
}

export function isVisible({ user: { hiddenViews, permissions } }: Context, row: Row): boolean {
  if (hiddenViews) {
    const { view, networkView } = placeOf(row);
    if (hiddenViews.includes(view) || hiddenViews.includes(networkView)) return false;
  }
  return !permissions || accessTo(permissions, row) !== 'deny';
}

export function forbiddenObject({ api }: Context, object: string): Refusal {
  return forbidden(`/wapi/v${api.version}/${object}`);
}

export function writeRefusal(context: Context, object: string, subject: string): Refusal {
  return context.behaviour.writeRefusal === 'html'
    ? forbiddenObject(context, object)
    : conflictError(`Write permission for ${subject} is required for this operation.`);
}

function subjectOf(row: Row): string {
  const { zone, network } = placeOf(row);
  if (row.type.startsWith('record:') && zone) {
    const kind = row.type.slice('record:'.length).toUpperCase();
    return `the resource record type '${kind}' in the zone '${zone}'`;
  }
  if (zone) return `the zone '${zone}'`;
  return network ? `the network '${network}'` : row.type;
}

/** Gives the row back, if the user may write it. */
export function requireWritable(context: Context, row: Row): Row {
  const { permissions } = context.user;
  if (!permissions || accessTo(permissions, row) === 'write') return row;
  throw writeRefusal(context, row.type, subjectOf(row));
}
