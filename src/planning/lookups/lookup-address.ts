import type { ObjectModel } from '../../model/model.js';
import {
  ADDRESS_TYPES,
  type AddressTypes,
  LEASE_STATE,
  PLACEMENT,
  type ValuePlace,
} from '../../model/tables/lookups.js';
import type { Search } from '../../wapi/batching/read.js';
import { GatewayError } from '../../wapi/gateway-error.js';
import { type JsonObject, textOf } from '../../wapi/json.js';
import { neededFields, unionOf } from '../reads/return-fields.js';
import { decodeObject, type Row } from '../reads/row.js';
import type { Selection } from '../reads/selection.js';
import type { RunningOperation } from '../running-operation.js';
import {
  ADDRESS_BITS,
  boundsOf,
  familyOf,
  formatAddress,
  isCidr,
  isWithin,
  normalizeIp,
  spanOf,
} from '../text/addresses.js';
import { findByValue } from './find-by-value.js';
import { findHeld, type Holder, holdersOf, readableHolders, viewTerm } from './holders.js';

const { networkView: VIEW, network: NETWORK, container: CONTAINER } = PLACEMENT;

/**
 * All that the grid has at one address. Each part is read only if it is selected: the range and the
 * container after the network, and all else beside it. The grid's own `ipv4address` is not used,
 * since it is slow, and one address outside every network would fail the whole batch.
 */
export class AddressLookup {
  readonly address: string;
  private readonly types: AddressTypes;
  private readonly within: Search;
  private networks: Promise<readonly JsonObject[]> | undefined;

  /** `selection` is that of the whole look-up, since three of its parts share the network's read. */
  constructor(
    private readonly operation: RunningOperation,
    args: JsonObject,
    private readonly selection: Selection,
  ) {
    this.address = normalizeIp(textOf(args.address) ?? '');
    this.types = ADDRESS_TYPES[familyOf(this.address)];
    this.within = viewTerm(VIEW, 'networkView', args.networkView);
  }

  async network(): Promise<Row | null> {
    const object = this.operation.readableObject(this.types.network);
    return object ? this.firstOf(object, await this.readNetworks(), this.networkFields()) : null;
  }

  async container(selection: Selection): Promise<Row | null> {
    const object = this.operation.readableObject(this.types.container);
    if (!object) return null;
    const fields = this.fieldsOf(object, selection, [NETWORK]);
    const rows =
      (await this.readNetworks()).length > 0
        ? await this.byNetwork(object, CONTAINER, fields)
        : await this.containersAround(object, fields);
    return this.firstOf(object, rows, fields);
  }

  async range(selection: Selection): Promise<Row | null> {
    const object = this.operation.readableObject(this.types.range);
    if (!object) return null;
    const { rangeStart, rangeEnd } = PLACEMENT;
    const fields = this.fieldsOf(object, selection, [rangeStart, rangeEnd]);
    const rows = (await this.byNetwork(object, NETWORK, fields)).filter((row) =>
      isWithin(this.address, {
        first: textOf(row[rangeStart]) ?? '',
        last: textOf(row[rangeEnd]) ?? '',
      }),
    );
    return this.firstOf(object, rows, fields);
  }

  async fixedAddress(selection: Selection): Promise<Row | null> {
    const [row = null] = await this.heldIn(this.types.fixedAddress, selection, []);
    return row;
  }

  /** The lease in use, or else the one that ended last. */
  async lease(selection: Selection): Promise<Row | null> {
    const { field, inUse, ends } = LEASE_STATE;
    const leases = await this.heldIn(this.types.lease, selection, [field, ends]);
    const isInUse = ({ __wire }: Row): number => Number(__wire[field] === inUse);
    const endOf = ({ __wire }: Row): number => Number(__wire[ends] ?? 0);
    return leases.sort((a, b) => isInUse(b) - isInUse(a) || endOf(b) - endOf(a))[0] ?? null;
  }

  async records(selection: Selection): Promise<Row[]> {
    const holders = readableHolders(this.operation, this.types.records);
    return (await Promise.all(holders.map((holder) => this.recordsIn(holder, selection)))).flat();
  }

  /** A host knows its network view. Any other record is in that of its DNS view. */
  private async recordsIn(holder: Holder, selection: Selection): Promise<Row[]> {
    const { operation, address, within } = this;
    const needed = neededFields(operation.model, holder.object, selection);
    const networkView = textOf(within[0]?.[1]);
    if (networkView === undefined || holder.object.fieldsByWapiName.has(VIEW)) {
      return findHeld(operation, holder, [address], within, needed);
    }
    const { dnsViewType: wapiType, dnsViewName: name, dnsView } = PLACEMENT;
    const [rows, views] = await Promise.all([
      findHeld(operation, holder, [address], [], unionOf(needed, [dnsView])),
      findByValue(operation, {
        wapiType,
        term: VIEW,
        values: [networkView],
        within: [],
        fields: [name],
      }),
    ]);
    const names = new Set(views.map((view) => view[name]));
    return rows.filter((row) => names.has(row.__wire[dnsView]));
  }

  private async heldIn(place: ValuePlace, selection: Selection, more: string[]): Promise<Row[]> {
    this.operation.authorize('read', place.types);
    const [holder] = holdersOf(this.operation.model, place);
    if (!holder) return [];
    const fields = this.fieldsOf(holder.object, selection, more);
    const rows = await findHeld(this.operation, holder, [this.address], this.within, fields);
    this.checkOneView(rows.map((row) => row.__wire));
    return rows;
  }

  /** Also for a caller who may not see networks: none of it is shown unless `network` is asked. */
  private readNetworks(): Promise<readonly JsonObject[]> {
    return (this.networks ??= findByValue(this.operation, {
      wapiType: this.types.network,
      term: PLACEMENT.containsAddress,
      values: [this.address],
      within: this.within,
      fields: this.networkFields(),
    }));
  }

  private networkFields(): readonly string[] {
    const { model } = this.operation;
    const object = model.objects.get(this.types.network);
    const isShown = object && this.operation.may('read', object.wapiType);
    const needed = isShown ? neededFields(model, object, this.selection.child('network')) : [];
    return unionOf(needed, [NETWORK, VIEW, CONTAINER]);
  }

  /** The objects whose `network` is the CIDR that the address's network has in `field`. */
  private async byNetwork(
    { wapiType }: ObjectModel,
    field: string,
    fields: readonly string[],
  ): Promise<JsonObject[]> {
    const found = (await this.readNetworks()).map((network) => {
      const cidr = textOf(network[field]) ?? '';
      const values = isCidr(cidr) ? [cidr] : [];
      const within: Search = [[VIEW, network[VIEW] ?? '']];
      return findByValue(this.operation, { wapiType, term: NETWORK, values, within, fields });
    });
    return (await Promise.all(found)).flat();
  }

  /**
   * Smallest first. A container cannot be searched by an address in it, but it starts at one of the
   * few addresses that a netmask can make of ours, and a pattern ignores the prefix length.
   */
  private async containersAround(
    { wapiType }: ObjectModel,
    fields: readonly string[],
  ): Promise<JsonObject[]> {
    const cidrOf = (row: JsonObject): string => textOf(row[NETWORK]) ?? '';
    const lengthOf = (row: JsonObject): number => Number(cidrOf(row).split('/')[1]);
    const rows = await findByValue(this.operation, {
      wapiType,
      term: NETWORK,
      values: maskedForms(this.address),
      within: this.within,
      fields,
      valuesIn: (row) => cidrOf(row).split('/', 1),
      needsPattern: true,
    });
    return rows
      .filter((row) => isWithin(this.address, boundsOf(cidrOf(row))))
      .sort((a, b) => lengthOf(b) - lengthOf(a));
  }

  private fieldsOf(object: ObjectModel, selection: Selection, more: string[]): readonly string[] {
    return unionOf(neededFields(this.operation.model, object, selection), [VIEW, ...more]);
  }

  private firstOf(
    object: ObjectModel,
    rows: readonly JsonObject[],
    fields: readonly string[],
  ): Row | null {
    this.checkOneView(rows);
    return rows[0] ? decodeObject(object, rows[0], fields) : null;
  }

  private checkOneView(rows: readonly JsonObject[]): void {
    const views = [...new Set(rows.map((row) => JSON.stringify(row[VIEW])))];
    if (views.length <= 1) return;
    throw new GatewayError(
      'AMBIGUOUS',
      `The address ${this.address} is in more than one network view (${views.sort().join(', ')}); give "networkView".`,
    );
  }
}

function maskedForms(address: string): string[] {
  const family = familyOf(address);
  const value = spanOf(address)?.first ?? 0n;
  const masked = Array.from({ length: ADDRESS_BITS[family] + 1 }, (_, bits) => {
    const hostBits = BigInt(bits);
    return (value >> hostBits) << hostBits;
  });
  return [...new Set(masked)].map((start) => formatAddress(family, start));
}
