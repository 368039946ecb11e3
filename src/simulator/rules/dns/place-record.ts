import type { Context } from '../../context.js';
import { own, textOf, textsOf, type JsonObject } from '../../json.js';
import { canonicalName, punycode, relativeName } from '../../net/dns-name.js';
import { conflictError } from '../../refusal.js';
import { fieldIndex, type Row } from '../../store/table.js';
import { noParent, placeInView } from '../find-view.js';
import { recordTypes, zoneAround } from './find-zone.js';

export function duplicateRecord(data: JsonObject): string {
  return `The record '${textOf(data.name)}' already exists.`;
}

/** The types whose names are host names. */
const POLICED_TYPES = ['record:host', 'record:a', 'record:aaaa', 'record:mx', 'record:ns'];
const DEFAULT_POLICY = 'Allow Underscore';
/** What each of the grid's own policies allows in a label. */
const POLICIES: Readonly<Record<string, RegExp>> = {
  [DEFAULT_POLICY]: /^[-\p{L}\p{M}\p{N}_]+$/u,
  'Strict Hostname Checking': /^(?!-)[-a-z0-9]+(?<!-)$/,
};

function checkNamePolicy(name: string, { data: zone }: Row): void {
  const policy = (zone.use_record_name_policy && textOf(zone.record_name_policy)) || DEFAULT_POLICY;
  const owner = relativeName(name, textOf(zone.display_domain));
  const labels = owner
    .replace(/^\*(\.|$)/, '')
    .split('.')
    .filter(Boolean);
  if (labels.every((label) => own(POLICIES, policy)?.test(label) ?? true)) return;
  throw conflictError(`RR name '${owner}' does not comply with policy '${policy}'`);
}

/** Gives a record its canonical name, its views and its zone. */
export function placeRecord(
  context: Context,
  type: string,
  data: JsonObject,
  before?: Row,
): JsonObject {
  const views = placeInView(context, data);
  const given = textOf(data.name).toLowerCase();
  const zone = zoneAround(context, views.view, given);
  if (zone && POLICED_TYPES.includes(type) && given !== before?.data.name)
    checkNamePolicy(given, zone);
  const name = canonicalName('name', data.name);
  if (!zone) throw noParent();
  return { ...data, ...views, name, dns_name: punycode(name), zone: zone.data.display_domain };
}

/** A CNAME, or a host's alias, shares its name with nothing. */
export function checkAliasClash(
  context: Context,
  type: string,
  data: JsonObject,
  before?: Row,
): void {
  const isTaken = (holderType: string, field: string, name: string): boolean =>
    context.store
      .table(holderType)
      .lookup(fieldIndex(field), name)
      .some((holder) => holder !== before && holder.data.view === data.view);
  const name = textOf(data.name);
  const aliases = type === 'record:cname' ? [name] : textsOf(data.aliases);
  const clash =
    [name, ...aliases].find(
      (it) => isTaken('record:cname', 'name', it) || isTaken('record:host', 'aliases', it),
    ) ??
    aliases.find((it) => recordTypes(context, 'dns').some((other) => isTaken(other, 'name', it)));
  if (clash !== undefined) throw conflictError(duplicateRecord({ name: clash }));
}
