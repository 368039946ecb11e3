import type { FieldModel, ObjectModel } from '../../model/model.js';
import { isRefusal } from '../../wapi/batching/read.js';
import { badInput, GatewayError } from '../../wapi/gateway-error.js';
import { type JsonObject, listOf, objectOf, textOf } from '../../wapi/json.js';
import { MAX_PAGE_SIZE } from '../reads/scan.js';
import { type Family, isWithin } from '../text/addresses.js';
import { functionParameters, inlineAllocation } from './allocation-function.js';
import { findSource, type Source } from './allocation-source.js';
import type { Allocation } from './encode-input.js';
import type { Data, StepContext } from './write.js';

export interface Allocated {
  readonly lockKeys: readonly string[];
  readonly networkView: string | undefined;
}

export interface AllocationTarget {
  readonly object: ObjectModel;
  readonly data: Data;
  readonly allocations: readonly Allocation[];
  /** The object as it is now, with its `placementFields`, unless it is being created. */
  readonly existing?: JsonObject | undefined;
  /** Whether an address that the object already has from the source will do. */
  readonly keepsExisting?: boolean;
}

/** The fields that tell which network view an object is in. */
export function placementFields(object: ObjectModel): string[] {
  return ['network_view', 'view'].filter((name) => object.fieldsByWapiName.get(name)?.readable);
}

/** Fills in an input's allocations, and puts a new object in its sources' network view. */
export async function allocate(context: StepContext, target: AllocationTarget): Promise<Allocated> {
  const { object, data, allocations, existing } = target;
  const known = (holder: JsonObject | undefined, field: string): string | undefined => {
    const text = textOf(holder?.[field]);
    return text?.trim() && !context.isStandIn(text) ? text : undefined;
  };
  const stated = known(data, 'network_view');
  if (allocations.length === 0 && (existing || context.networkView === undefined)) {
    return { lockKeys: [], networkView: stated ?? known(existing, 'network_view') };
  }

  const isInDns = object.fieldsByWapiName.has('view') && data.configure_for_dns !== false;
  const views = isInDns ? readDnsViews(context) : Promise.resolve(undefined);
  const viewOf = async (holder: JsonObject | undefined): Promise<string | undefined> => {
    const name = known(holder, 'view');
    return name && textOf((await views)?.find((view) => view.name === name)?.network_view);
  };
  const findSources = async (): Promise<[string | undefined, Source[]]> => {
    const networkView =
      stated ?? (await viewOf(data)) ?? known(existing, 'network_view') ?? (await viewOf(existing));
    const found = allocations.map(({ kind, input, fields }) =>
      findSource(context, { kind, input, networkView, families: familiesOf(object, fields) }),
    );
    return [networkView, await Promise.all(found)];
  };
  const [dnsViews, [own, sources]] = await Promise.all([views, findSources()]);

  const names = new Set(sources.flatMap((source) => source.networkView ?? []));
  if (names.size > 1) {
    throw badInput(
      `One object cannot take addresses from the network views "${[...names].join('" and "')}".`,
    );
  }
  const [networkView = own ?? context.networkView] = names;
  if (!existing && networkView !== undefined) land(object, data, networkView, dnsViews);
  for (const [index, allocation] of allocations.entries()) {
    const source = sources[index];
    if (source) fill(target, allocation, source);
  }
  return { lockKeys: sources.flatMap((source) => source.lockKeys), networkView };
}

/** Read whatever the caller's scopes are: only a name that the write is to carry comes of it. */
async function readDnsViews({ operation }: StepContext): Promise<readonly JsonObject[]> {
  const fields = ['is_default', 'name', 'network_view'];
  try {
    return await operation.read({ wapiType: 'view', search: [], fields, maxRows: MAX_PAGE_SIZE });
  } catch (error) {
    if (isRefusal(error)) return [];
    throw error;
  }
}

function familyOfField(object: ObjectModel, { wapiName }: FieldModel): Family {
  return (wapiName === 'network' ? object.wapiType : wapiName).includes('ipv6') ? 6 : 4;
}

function familiesOf(object: ObjectModel, fields: readonly FieldModel[]): Family[] {
  return fields.map((field) => familyOfField(object, field));
}

/** The view inside an allocation only selects the source; the new object needs its own. */
function land(
  object: ObjectModel,
  data: Data,
  networkView: string,
  views: readonly JsonObject[] | undefined,
): void {
  if (object.fieldsByWapiName.get('network_view')?.creatable) data.network_view ??= networkView;
  if (data.view !== undefined || !views) return;
  // A user who cannot list views leaves the choice to the grid, where that cannot go astray.
  if (views.length === 0 && (data.network_view !== undefined || networkView === 'default')) return;
  const inside = views.filter((view) => view.network_view === networkView);
  const [chosen, another] = inside.some((view) => view.is_default)
    ? inside.filter((view) => view.is_default)
    : inside;
  if (!chosen) {
    throw badInput(
      `No DNS view of the network view "${networkView}" was found; name one with "view".`,
    );
  }
  if (another) {
    const names = inside.map((view) => JSON.stringify(view.name)).join(', ');
    throw new GatewayError(
      'AMBIGUOUS',
      `The network view "${networkView}" has the DNS views ${names}; choose one with "view".`,
    );
  }
  data.view = chosen.name;
}

function fill(target: AllocationTarget, allocation: Allocation, source: Source): void {
  const { kind, input, fields, data } = allocation;
  const parameters = functionParameters(kind, input);
  const field = fields.find((each) => familyOfField(target.object, each) === source.family);
  if (!field) return;
  const kept = target.keepsExisting
    ? heldFrom(source, target, allocation, field.wapiName).find(
        (held) => !listOf(parameters.exclude).includes(held),
      )
    : undefined;
  data[field.wapiName] = kept ?? inlineAllocation(kind, source, parameters);
}

/** What the object already has from the source, and the input has no other use for. */
function heldFrom(
  { bounds }: Source,
  { data, existing = {} }: AllocationTarget,
  { kind, input, childOf }: Allocation,
  wapiName: string,
): string[] {
  const valuesIn = (holder: JsonObject): string[] =>
    (childOf === undefined ? [holder] : listOf(holder[childOf])).flatMap(
      (entry) => textOf(objectOf(entry)[wapiName]) ?? [],
    );
  const used = valuesIn(data);
  return valuesIn(existing).filter((held) => {
    const [address = '', length] = held.split('/');
    const isRightSize = kind === 'ip' || Number(length) === input.prefixLength;
    return bounds && isWithin(address, bounds) && isRightSize && !used.includes(held);
  });
}
