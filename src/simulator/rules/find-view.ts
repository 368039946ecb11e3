import type { Context } from '../context.js';
import { numberOf, show, textOf, type Json, type JsonObject } from '../json.js';
import { conflictError, notFoundError, type Refusal } from '../refusal.js';
import type { Row } from '../store/table.js';

export function noParent(): Refusal {
  return conflictError('The action is not allowed. A parent was not found.');
}

export function requireView({ store }: Context, name: Json | undefined): Row {
  const [view] = store.table('view').where('name', textOf(name));
  if (!view) throw notFoundError(`View ${show(name)} not found`);
  return view;
}

export function requireNetworkView({ store }: Context, name: Json | undefined): Row {
  const [view] = store.table('networkview').where('name', textOf(name));
  if (!view) throw notFoundError(`Network View ${show(name)} not found`);
  return view;
}

export function defaultNetworkView({ store }: Context): string {
  return textOf(store.table('networkview').rows.find(({ data }) => data.is_default)?.data.name);
}

/** The oldest DNS view of a network view, which was created with it. */
export function defaultView(context: Context, networkView = defaultNetworkView(context)): string {
  const views = context.store.table('view').where('network_view', networkView);
  const [oldest] = views.toSorted((a, b) => numberOf(a.data._serial) - numberOf(b.data._serial));
  return textOf(oldest?.data.name);
}

/** The DNS view that an object names or defaults to, and the network view which that lies in. */
export function placeInView(
  context: Context,
  data: JsonObject,
): { view: string; network_view: string } {
  const row = requireView(context, data.view ?? defaultView(context));
  const view = textOf(row.data.name);
  if (context.user.hiddenViews?.includes(view)) throw noParent();
  return { view, network_view: textOf(row.data.network_view) };
}

export function placeInNetworkView(context: Context, data: JsonObject): string {
  const row = requireNetworkView(context, data.network_view ?? defaultNetworkView(context));
  const name = textOf(row.data.name);
  if (context.user.hiddenViews?.includes(name)) throw noParent();
  return name;
}

/** Keys hold a view's number, so that they outlive a change of its name. */
export function viewKey(view: JsonObject): string {
  return view.is_default ? '._default' : `.${show(view._serial)}`;
}

export function viewKeyOf(context: Context, data: JsonObject): string {
  return viewKey(requireView(context, data.view).data);
}

export function networkViewKeyOf(context: Context, data: JsonObject): string {
  return show(requireNetworkView(context, data.network_view).data._serial);
}
