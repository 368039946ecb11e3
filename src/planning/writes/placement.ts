import type { ObjectModel } from '../../model/model.js';
import { DEFAULT_PLACE, DNS_VIEWS, IN_DNS_FLAG, PLACE } from '../../model/tables/identity.js';
import { isRefusal } from '../../wapi/batching/read.js';
import { badInput, GatewayError } from '../../wapi/gateway-error.js';
import { type JsonObject, textOf } from '../../wapi/json.js';
import { readAll } from '../reads/matches.js';
import type { Data, Planning, StepContext } from './write.js';

// Which DNS view and which network view an object is in, or is to go into.

interface DnsView {
  readonly name: string;
  readonly networkView: string | undefined;
  readonly isDefault: boolean;
}

/** By name. Empty for a user whom the grid does not let list them. */
export type DnsViews = ReadonlyMap<string, DnsView>;

const viewsByPlanning = new WeakMap<Planning, Promise<DnsViews>>();

export function placementFields(object: ObjectModel): string[] {
  return Object.values(PLACE).filter((name) => object.fieldsByWapiName.get(name)?.readable);
}

/** A view's name, unless it is the blank of a host outside DNS, or yet to come from an earlier step. */
export function knownName(
  context: StepContext,
  holder: JsonObject | undefined,
  field: string,
): string | undefined {
  const text = textOf(holder?.[field]);
  return text?.trim() && !context.isPlaceholder(text) ? text : undefined;
}

/** Read whatever the caller's scopes are: only a name that the write is to carry comes of it. */
export function dnsViews({ planning }: StepContext): Promise<DnsViews> {
  const read = async (): Promise<DnsViews> => {
    try {
      const rows = await readAll(planning.operation, { ...DNS_VIEWS, search: [] });
      const views = rows.map((row) => ({
        name: textOf(row.name) ?? '',
        networkView: textOf(row[PLACE.networkView]),
        isDefault: row.is_default === true,
      }));
      return new Map(views.map((view) => [view.name, view]));
    } catch (error) {
      if (isRefusal(error)) return new Map();
      throw error;
    }
  };
  const views = viewsByPlanning.get(planning) ?? read();
  viewsByPlanning.set(planning, views);
  return views;
}

/** The network view that a holder states, or else the one of its DNS view. */
export async function networkViewOf(
  context: StepContext,
  holder: JsonObject | undefined,
): Promise<string | undefined> {
  const stated = knownName(context, holder, PLACE.networkView);
  const view = knownName(context, holder, PLACE.view);
  if (stated !== undefined || view === undefined) return stated;
  return (await dnsViews(context)).get(view)?.networkView;
}

/** The network view that is meant by the `view` of a host outside DNS, which the grid would ignore. */
export async function networkViewOutsideDns(
  context: StepContext,
  view: string,
  stated: string | undefined,
): Promise<string> {
  const views = await dnsViews(context);
  const found = views.get(view)?.networkView;
  if (found !== undefined && (stated ?? found) !== found) {
    throw badInput(
      `The view "${view}" is in the network view "${found}", not in "${stated ?? ''}".`,
    );
  }
  if (found !== undefined) return found;
  if (views.size > 0) throw new GatewayError('NOT_FOUND', `There is no DNS view "${view}".`);
  if (stated !== undefined || view === DEFAULT_PLACE) return stated ?? DEFAULT_PLACE;
  throw badInput(
    `The grid does not let you see which network view "${view}" is in; give "networkView" for a host outside DNS.`,
  );
}

/** Turns the `view` of a new host outside DNS into its network view. */
export async function placeOutsideDns(context: StepContext, data: Data): Promise<void> {
  const view = knownName(context, data, PLACE.view);
  if (data[IN_DNS_FLAG] !== false || view === undefined) return;
  const stated = knownName(context, data, PLACE.networkView);
  const networkView = await networkViewOutsideDns(context, view, stated);
  data[PLACE.networkView] ??= networkView;
  data[PLACE.view] = undefined;
}

export function isInDns(object: ObjectModel, data: JsonObject): boolean {
  return object.fieldsByWapiName.has(PLACE.view) && data[IN_DNS_FLAG] !== false;
}

/** The view inside an allocation only selects the source; the new object needs its own. */
export function placeInNetworkView(
  object: ObjectModel,
  data: Data,
  networkView: string,
  views: DnsViews | undefined,
): void {
  if (object.fieldsByWapiName.get(PLACE.networkView)?.creatable) {
    data[PLACE.networkView] ??= networkView;
  }
  if (data[PLACE.view] !== undefined || !views) return;
  // A user who cannot list views leaves the choice to the grid, where that cannot go astray.
  const isPlain = data[PLACE.networkView] !== undefined || networkView === DEFAULT_PLACE;
  if (views.size === 0 && isPlain) return;
  const inside = viewsIn(views, networkView);
  const [chosen, another] = inside;
  if (!chosen) {
    throw badInput(
      `No DNS view of the network view "${networkView}" was found; name one with "view".`,
    );
  }
  if (another && !chosen.isDefault) {
    const names = inside.map((view) => JSON.stringify(view.name)).join(', ');
    throw new GatewayError(
      'AMBIGUOUS',
      `The network view "${networkView}" has the DNS views ${names}; choose one with "view".`,
    );
  }
  data[PLACE.view] = chosen.name;
}

/** The default one comes first. */
function viewsIn(views: DnsViews, networkView: string): DnsView[] {
  return [...views.values()]
    .filter((view) => view.networkView === networkView)
    .sort((a, b) => Number(b.isDefault) - Number(a.isDefault));
}

/** Where the grid should put a new object, for a dry run to show. */
export async function foreseenPlace(
  context: StepContext,
  object: ObjectModel,
  data: JsonObject,
): Promise<JsonObject> {
  const networkView = (await networkViewOf(context, data)) ?? DEFAULT_PLACE;
  const [view] = isInDns(object, data) ? viewsIn(await dnsViews(context), networkView) : [];
  const place: JsonObject = {
    [PLACE.networkView]: networkView,
    [PLACE.view]: isInDns(object, data) ? (view?.name ?? DEFAULT_PLACE) : ' ',
  };
  return Object.fromEntries(placementFields(object).map((name) => [name, place[name]]));
}
