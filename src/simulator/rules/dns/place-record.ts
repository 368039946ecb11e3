import type { Context } from '../../context.js';
import { textOf, textsOf, type JsonObject } from '../../json.js';
import { canonicalName, punycode } from '../../net/dns-name.js';
import { conflictError } from '../../refusal.js';
import { fieldIndex, type Row } from '../../store/table.js';
import { noParent, placeInView } from '../find-view.js';
import { recordTypes, zoneAround } from './find-zone.js';

export function duplicateRecord(data: JsonObject): string {
  return `The record '${textOf(data.name)}' already exists.`;
}

/** Gives a record its canonical name, its views and its zone. */
export function placeRecord(context: Context, data: JsonObject): JsonObject {
  const name = canonicalName('name', data.name);
  const views = placeInView(context, data);
  const zone = zoneAround(context, views.view, name);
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
