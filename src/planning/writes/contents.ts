import {
  BORROWED_RECORDS,
  CONTENT_RULES,
  type ContentKey,
  type ContentRule,
  HOST_ADDRESS_LISTS,
  MADE_BY_GRID,
  OWN_VIEW_PREFIX,
  UNLISTED_RECORD_TYPES,
} from '../../model/tables/contents.js';
import { DNS_VIEWS } from '../../model/tables/identity.js';
import { ROW_TYPE_FIELDS, UNSUPPORTED_TYPE } from '../../model/tables/quirks.js';
import { governingType } from '../../model/type-pattern.js';
import type { Search } from '../../wapi/batching/read.js';
import { GatewayError } from '../../wapi/gateway-error.js';
import { type JsonObject, listOf, objectOf, textOf } from '../../wapi/json.js';
import { parseRefIn } from '../../wapi/ref.js';
import { readAll } from '../reads/matches.js';
import { unionOf } from '../reads/return-fields.js';
import type { RunningOperation } from '../running-operation.js';
import { boundsOf, covers, spanOf } from '../text/addresses.js';

/** An object that goes when another is deleted. */
export interface Content {
  readonly wapiType: string;
  /** Unknown for a record that only a zone's listing tells of. */
  readonly id: string | undefined;
  /** With its `contentFields`. */
  readonly row?: JsonObject | undefined;
  readonly owner?: Content;
  readonly isGridsOwn?: boolean;
}

export interface Contents {
  readonly contents: readonly Content[];
  /** Set when a limit ended the count early. */
  readonly failure?: GatewayError;
}

function rulesOf(wapiType: string): ContentRule[] {
  return CONTENT_RULES.filter((rule) => rule.owners.includes(wapiType));
}

/** What must be known of an object to search for its contents. */
export function contentFields(wapiType: string): readonly string[] {
  const keys = rulesOf(wapiType).flatMap((rule) => Object.values(rule.keys));
  return unionOf(keys.map(fieldOf)).filter((name) => name !== '_ref');
}

function fieldOf(key: ContentKey): string {
  return typeof key === 'string' ? key : key[0];
}

/**
 * All that goes with an object. It is read whatever the caller's scopes and `WAPI_OBJECTS` are,
 * since a guard that saw only part of it would let the rest be deleted.
 */
export async function findContents(
  operation: RunningOperation,
  owner: Content,
  options: Readonly<Record<string, string>>,
): Promise<Contents> {
  const { wapiType, id } = owner;
  if (id === undefined || rulesOf(wapiType).length === 0) return { contents: [] };
  const row =
    owner.row ?? (await operation.read({ wapiType, id, fields: contentFields(wapiType) }))[0];
  const walk = new ContentWalk(operation, options);
  try {
    await walk.into({ ...owner, row }, new Set());
    return { contents: walk.found() };
  } catch (error) {
    if (!(error instanceof GatewayError) || error.code !== 'LIMIT_EXCEEDED') throw error;
    return { contents: walk.found(), failure: error };
  }
}

class ContentWalk {
  /** By id, so that what is found on two ways counts once. */
  private readonly contents = new Map<string | symbol, Content>();
  private readonly hosts = new Map<string, { host: Content; addresses: Map<string, Content> }>();

  constructor(
    private readonly operation: RunningOperation,
    private readonly options: Readonly<Record<string, string>>,
  ) {}

  found(): Content[] {
    const ofHosts = [...this.hosts.values()].flatMap(({ host, addresses }) => {
      const lists = [...HOST_ADDRESS_LISTS.keys()].map((list) => listOf(host.row?.[list]));
      return lists.flat().length === addresses.size ? [host] : [...addresses.values()];
    });
    return [...this.contents.values(), ...ofHosts];
  }

  /** `searched` are the types of which an object further up has found all. */
  async into(owner: Content, searched: ReadonlySet<string>): Promise<void> {
    const rules = rulesOf(owner.wapiType).filter(
      (rule) => this.options[rule.sparedBy ?? ''] !== 'false',
    );
    const below = new Set([...searched, ...rules.flatMap((it) => (it.findsAll ? it.types : []))]);
    const searches = rules.flatMap((rule) =>
      rule.types
        .filter((type) => !searched.has(type) && (!rule.isOptional || this.canSearch(type, rule)))
        .map(async (type) => {
          const search = searchOf(rule, owner);
          if (rule.isListing) return this.addRecords(owner, type, rule, searched);
          if (rule.onlyAddressesIn) return this.addHosts(owner, type, search, rule.onlyAddressesIn);
          const fields = contentFields(type);
          const found = await this.add(
            owner,
            type,
            search,
            fields.length > 0 ? fields : plainField(rule),
          );
          await Promise.all(found.map((content) => this.into(content, below)));
        }),
    );
    await Promise.all(searches);
  }

  private canSearch(wapiType: string, rule: ContentRule): boolean {
    const { model } = this.operation;
    const object = model.objects.get(wapiType);
    // Of a type that is not exposed, only the grid's list of types tells.
    if (!object) return !model.exposes(wapiType) && model.wapiTypes.includes(wapiType);
    return Object.keys(rule.keys).every((key) => object.fieldsByWapiName.get(key)?.searchModifiers);
  }

  private async add(
    owner: Content,
    wapiType: string,
    search: Search,
    fields: readonly string[],
  ): Promise<Content[]> {
    const rows = await readAll(this.operation, { wapiType, search, fields });
    return rows.filter(isByUser).map((row) => {
      const isGridsOwn =
        wapiType === DNS_VIEWS.wapiType &&
        row.name === OWN_VIEW_PREFIX + (textOf(owner.row?.name) ?? '');
      const content = { wapiType, id: parseRefIn(row)?.id, row, owner, isGridsOwn };
      this.contents.set(content.id ?? Symbol(), content);
      return content;
    });
  }

  /** The listing says which types to search, and a search gives each object once, with its id. */
  private async addRecords(
    zone: Content,
    listing: string,
    rule: ContentRule,
    searched: ReadonlySet<string>,
  ): Promise<void> {
    const { model } = this.operation;
    const search = searchOf(rule, zone);
    const typeField = ROW_TYPE_FIELDS.get(listing) ?? '';
    const marked = MADE_BY_GRID.listings.includes(listing) ? [MADE_BY_GRID.field] : [];
    const fields = [...marked, typeField];
    const counts = new Map<string, number>();
    const rows = await readAll(this.operation, { wapiType: listing, search, fields });
    for (const row of rows.filter(isByUser)) {
      const type = governingType(textOf(row[typeField]) ?? UNSUPPORTED_TYPE);
      counts.set(type, (counts.get(type) ?? 0) + 1);
    }
    const types = [...counts].filter(
      ([type]) => !BORROWED_RECORDS.test(type) && !searched.has(type),
    );
    const searches = types.map(async ([listed, count]) => {
      const candidates = listed === UNSUPPORTED_TYPE ? UNLISTED_RECORD_TYPES : [listed];
      const known = candidates.filter(
        (type) => model.objects.has(type) && this.canSearch(type, rule),
      );
      const found = known.map((type) => {
        const isMarked = model.objects.get(type)?.fieldsByWapiName.has(MADE_BY_GRID.field);
        return this.add(zone, type, search, isMarked ? [MADE_BY_GRID.field] : plainField(rule));
      });
      const named = (await Promise.all(found)).flat().length;
      const unnamed = known.includes(listed) && named > 0 ? 0 : count - named;
      for (let left = unnamed; left > 0; left--) {
        this.contents.set(Symbol(), { wapiType: listed, id: undefined, owner: zone });
      }
    });
    await Promise.all(searches);
  }

  private async addHosts(
    owner: Content,
    wapiType: string,
    search: Search,
    list: string,
  ): Promise<void> {
    const network = spanOf(textOf(owner.row?.network) ?? '');
    const fields = [...HOST_ADDRESS_LISTS.keys()];
    for (const row of await readAll(this.operation, { wapiType, search, fields })) {
      const host = { wapiType, id: parseRefIn(row)?.id, row, owner };
      for (const entry of listOf(row[list])) {
        const address = textOf(objectOf(entry)[HOST_ADDRESS_LISTS.get(list) ?? '']) ?? '';
        const span = spanOf(address);
        if (!span || !network || !covers(network, span)) continue;
        const known = this.hosts.get(host.id ?? '') ?? {
          host,
          addresses: new Map<string, Content>(),
        };
        const ref = parseRefIn(entry);
        known.addresses.set(address, { wapiType: ref?.type ?? wapiType, id: ref?.id, owner: host });
        this.hosts.set(host.id ?? '', known);
      }
    }
  }
}

function isByUser(row: JsonObject): boolean {
  return row[MADE_BY_GRID.field] !== MADE_BY_GRID.value;
}

/** Only refs are needed, but a read must name a field. */
function plainField({ keys }: ContentRule): string[] {
  return Object.keys(keys).slice(-1);
}

function searchOf({ keys }: ContentRule, { id, row = {} }: Content): Search {
  return Object.entries(keys).map(([term, key]) => {
    const value = key === '_ref' ? id : textOf(row[fieldOf(key)]);
    if (value === undefined) {
      throw new GatewayError(
        'GRID_ERROR',
        `What would be deleted cannot be counted, as the grid did not send "${fieldOf(key)}".`,
      );
    }
    return [term, typeof key === 'string' ? value : boundsOf(value)[key[1]]];
  });
}
