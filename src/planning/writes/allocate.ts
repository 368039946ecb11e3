import type { FieldModel, ObjectModel } from '../../model/model.js';
import { FAMILY_IN_NAME } from '../../model/tables/allocation.js';
import { PLACE } from '../../model/tables/identity.js';
import { badInput } from '../../wapi/gateway-error.js';
import { type JsonObject, listOf, objectOf, textOf } from '../../wapi/json.js';
import { covers, type Family, overlaps, spanOf } from '../text/addresses.js';
import { allocateInline, wantedBy } from './allocation-function.js';
import { findSources } from './allocation-source.js';
import type { Allocation, EncodedInput } from './encode-input.js';
import {
  dnsViews,
  isInDns,
  knownName,
  networkViewOf,
  placeInNetworkView,
  placeOutsideDns,
} from './placement.js';
import type { Data, Demand, Source, StepContext } from './write.js';

export interface Allocated {
  readonly demands: readonly Demand[];
  readonly networkView: string | undefined;
}

export interface AllocationTarget extends EncodedInput {
  /** The object as it is now, with its `placementFields`, unless it is being created. */
  readonly existing?: JsonObject | undefined;
  /** Whether an address that the object already has from the source will do. */
  readonly keepsExisting?: boolean;
}

/** Fills in an input's allocations, and puts a new object in its sources' network view. */
export async function allocate(context: StepContext, target: AllocationTarget): Promise<Allocated> {
  const { object, data, allocations, existing } = target;
  if (!existing) await placeOutsideDns(context, data);
  if (allocations.length === 0 && (existing || context.networkView === undefined)) {
    const [stated, present] = [data, existing].map((it) =>
      knownName(context, it, PLACE.networkView),
    );
    return { demands: [], networkView: stated ?? present };
  }

  const findAll = async (): Promise<[string | undefined, (readonly Source[])[]]> => {
    const networkView =
      (await networkViewOf(context, data)) ?? (await networkViewOf(context, existing));
    const found = allocations.map(({ kind, input, fields }) => {
      const families = fields.map((field) => familyOfField(object, field));
      return context.operation.inTurn(() =>
        findSources(context, { kind, input, networkView, families }),
      );
    });
    return [networkView, await Promise.all(found)];
  };
  const needsViews = !existing && isInDns(object, data);
  const [views, [own, pools]] = await Promise.all([
    needsViews ? dnsViews(context) : undefined,
    findAll(),
  ]);

  const names = new Set(pools.flatMap(([source]) => source?.networkView ?? []));
  if (names.size > 1) {
    throw badInput(
      `One object cannot take addresses from the network views "${[...names].join('" and "')}".`,
    );
  }
  const [networkView = own ?? context.networkView] = names;
  if (!existing && networkView !== undefined) placeInNetworkView(object, data, networkView, views);
  const spare = new SpareValues(target);
  const demands = allocations.flatMap((allocation, index): Demand[] => {
    const sources = pools[index] ?? [];
    const [first] = sources;
    const field = allocation.fields.find((each) => familyOfField(object, each) === first?.family);
    if (!first || !field) return [];
    const slot: Data = {};
    const demand = { ...wantedBy(allocation.kind, allocation.input), sources, slots: [slot] };
    const kept = target.keepsExisting ? spare.take(allocation, field, demand) : undefined;
    allocation.data[field.wapiName] = kept ?? allocateInline(slot, demand, first);
    return kept === undefined ? [demand] : [];
  });
  return { demands, networkView };
}

function familyOfField({ wapiType }: ObjectModel, { wapiName }: FieldModel): Family {
  const [, family] = FAMILY_IN_NAME.exec(wapiName) ?? FAMILY_IN_NAME.exec(wapiType) ?? [];
  return family === '6' ? 6 : 4;
}

/** The addresses or the network that an object already has, and that its input does not name. */
class SpareValues {
  private readonly byField = new Map<string, Map<string, Held>>();

  constructor(private readonly target: AllocationTarget) {}

  take(allocation: Allocation, { wapiName }: FieldModel, demand: Demand): string | undefined {
    const spare = this.spareOf(allocation.childOf, wapiName);
    const excluded = demand.exclude.flatMap((text) => spanOf(text) ?? []);
    const fits = ([text, { span }]: [string, Held]): boolean =>
      span !== undefined &&
      (demand.kind === 'ip' || Number(text.split('/')[1]) === demand.prefixLength) &&
      demand.sources.some((source) => source.span && covers(source.span, span)) &&
      !excluded.some((each) => overlaps(each, span));
    // Where the input says more of an address, such as its MAC, the one that has that is meant.
    const details = Object.entries(allocation.childOf === undefined ? {} : allocation.data).filter(
      ([, value]) => typeof value === 'string',
    );
    let chosen: string | undefined;
    for (const entry of spare) {
      const isMeant = details.every(([name, value]) => (entry[1].wire[name] ?? value) === value);
      if ((chosen !== undefined && !isMeant) || !fits(entry)) continue;
      if (isMeant || chosen === undefined) chosen = entry[0];
      if (isMeant) break;
    }
    spare.delete(chosen ?? '');
    return chosen;
  }

  private spareOf(childOf: string | undefined, wapiName: string): Map<string, Held> {
    const known = this.byField.get(wapiName);
    if (known) return known;
    const { data, existing = {} } = this.target;
    const holdersIn = (wire: JsonObject): JsonObject[] =>
      childOf === undefined ? [wire] : listOf(wire[childOf]).map(objectOf);
    const spare = new Map<string, Held>();
    for (const wire of holdersIn(existing)) {
      const text = textOf(wire[wapiName]) ?? '';
      spare.set(text, { wire, span: spanOf(text) });
    }
    for (const wire of holdersIn(data)) spare.delete(textOf(wire[wapiName]) ?? '');
    this.byField.set(wapiName, spare);
    return spare;
  }
}

interface Held {
  readonly wire: JsonObject;
  readonly span: ReturnType<typeof spanOf>;
}
