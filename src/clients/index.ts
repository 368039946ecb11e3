// What the caches of Apollo Client, urql and Relay must know about the gateway's schema. It goes by
// the endings of type names, which are the same for every grid, and imports nothing, so that it
// costs a browser's bundle next to nothing.

type Data = Readonly<Record<string, unknown>>;

/** The `id` of a payload is that of another object, and a struct's is a plain value. */
const WITHOUT_IDENTITY = /(?:Payload|Struct)$/;
/** Rows of these listings can share an id: a host has one for each of its addresses. */
const SHARED_ID = /^(?:allrecords|allrpzrecords|dtc:allrecords|db_objects)\//;
const PAYLOAD = /^(?:Update|Upsert|Delete)(\w+)Payload$/;

function identityOf({ id }: Data, typeName: string): string | undefined {
  if (typeof id !== 'string' && typeof id !== 'number') return undefined;
  return WITHOUT_IDENTITY.test(typeName) || SHARED_ID.test(String(id)) ? undefined : String(id);
}

function isData(value: unknown): value is Data {
  return typeof value === 'object' && value !== null;
}

/** An id that a mutation has made void. */
interface VoidId {
  readonly id: string;
  /** The object's id from now on; undefined if it was deleted. */
  readonly newId: string | undefined;
}

function voidIdOf(payload: Data): VoidId | undefined {
  const { deletedId, previousId } = payload;
  if (typeof deletedId === 'string') return { id: deletedId, newId: undefined };
  const newId = payload.id;
  const isRenamed = typeof previousId === 'string' && typeof newId === 'string';
  return isRenamed && newId !== previousId ? { id: previousId, newId } : undefined;
}

/** The payloads of a mutation's result, those of bulk mutations included. */
function payloadsIn(data: unknown): Data[] {
  return isData(data) ? Object.values(data).flat().filter(isData) : [];
}

function objectTypeOf(payloadType: unknown): string | undefined {
  return typeof payloadType === 'string' ? PAYLOAD.exec(payloadType)?.[1] : undefined;
}

// Apollo Client

/** Options for `new InMemoryCache()`. */
export const apolloCacheConfig = {
  dataIdFromObject(object: Data): string | undefined {
    const typeName = typeof object.__typename === 'string' ? object.__typename : '';
    const id = identityOf(object, typeName);
    return id === undefined ? undefined : `${typeName}:${id}`;
  },
  possibleTypes: {
    // Apollo takes a pattern for a type name, so fragments on Node match on any grid.
    Node: ['.+'],
    IpNetwork: ['Network', 'Ipv6Network'],
    IpNetworkContainer: ['NetworkContainer', 'Ipv6NetworkContainer'],
    IpRange: ['Range', 'Ipv6Range'],
    IpFixedAddress: ['FixedAddress', 'Ipv6FixedAddress'],
  },
};

interface ApolloModifierDetails {
  readonly DELETE: unknown;
  toReference(object: { __typename: string; id: string }, mergeIntoStore: boolean): unknown;
}

/** The part of Apollo's cache that `apolloUpdate` uses. */
export interface ApolloCacheLike {
  extract(): unknown;
  evict(options: { id: string }): unknown;
  modify(options: { id: string; fields: unknown }): unknown;
}

/**
 * The `update` option of a mutation. It takes a deleted object out of the cache's lists, and puts a
 * renamed one in the place of its old self. The mutation must select `deletedId`, or `previousId`
 * and `id`.
 */
export function apolloUpdate(cache: ApolloCacheLike, { data }: { readonly data?: unknown }): void {
  const renamed = new Map<string, { __typename: string; id: string }>();
  const voidKeys: string[] = [];
  for (const payload of payloadsIn(data)) {
    const __typename = objectTypeOf(payload.__typename);
    const voided = voidIdOf(payload);
    if (__typename === undefined || !voided) continue;
    const key = `${__typename}:${voided.id}`;
    voidKeys.push(key);
    if (voided.newId !== undefined) renamed.set(key, { __typename, id: voided.newId });
  }
  if (renamed.size > 0) redirectReferences(cache, renamed);
  for (const id of voidKeys) cache.evict({ id });
}

function redirectReferences(
  cache: ApolloCacheLike,
  renamed: ReadonlyMap<string, { __typename: string; id: string }>,
): void {
  const targetOf = (value: unknown): { __typename: string; id: string } | undefined =>
    isData(value) && typeof value.__ref === 'string' ? renamed.get(value.__ref) : undefined;
  const isAffected = (value: unknown): boolean =>
    isData(value) && (targetOf(value) !== undefined || Object.values(value).some(isAffected));
  const redirect = (value: unknown, details: ApolloModifierDetails): unknown => {
    if (!isData(value) || !isAffected(value)) return value;
    if (Array.isArray(value)) return value.map((each) => redirect(each, details));
    const target = targetOf(value);
    if (target) return details.toReference(target, true);
    return Object.fromEntries(
      Object.entries(value).map(([name, each]) => [name, redirect(each, details)]),
    );
  };
  const entities = cache.extract();
  for (const [id, entity] of Object.entries(isData(entities) ? entities : {})) {
    if (!isAffected(entity)) continue;
    cache.modify({
      id,
      // A look-up such as `host(name: "old")` finds nothing any more.
      fields: (value: unknown, details: ApolloModifierDetails) =>
        id === 'ROOT_QUERY' && targetOf(value) ? details.DELETE : redirect(value, details),
    });
  }
}

// urql

/** The part of Graphcache's cache that `urqlCacheConfig` uses. */
export interface UrqlCacheLike {
  invalidate(entity: { __typename: string; id: string }): void;
}

type UrqlUpdater = (result: Data, args: unknown, cache: UrqlCacheLike, info: unknown) => void;

/**
 * Options for Graphcache's `cacheExchange()`, around any of your own. Queries that hold a deleted
 * or renamed object are then fetched again. The mutation must select `deletedId`, or `previousId`
 * and `id`.
 */
export function urqlCacheConfig(): object;
export function urqlCacheConfig<Config extends object>(own: Config): Config;
export function urqlCacheConfig(
  own: {
    readonly keys?: Data;
    readonly updates?: { readonly Mutation?: Readonly<Record<string, UrqlUpdater>> };
  } = {},
): object {
  const keys = byName(own.keys, (typeName, ownKey) => {
    return ownKey ?? ((data: Data) => identityOf(data, typeName) ?? null);
  });
  const Mutation = byName(own.updates?.Mutation, urqlUpdater);
  return { ...own, keys, updates: { ...own.updates, Mutation } };
}

function urqlUpdater(field: string, own: UrqlUpdater | undefined): UrqlUpdater | undefined {
  if (!/^(?:update|upsert|delete)/.test(field)) return own;
  return (result, args, cache, info) => {
    own?.(result, args, cache, info);
    for (const payload of payloadsIn([result[field]])) {
      const __typename = objectTypeOf(payload.__typename);
      const id = voidIdOf(payload)?.id;
      if (__typename !== undefined && id !== undefined) cache.invalidate({ __typename, id });
    }
  };
}

/** Graphcache looks its options up by the names of types and fields, which differ between grids. */
function byName<Value>(
  own: Readonly<Record<string, Value>> | undefined,
  derive: (name: string, own: Value | undefined) => Value | undefined,
): object {
  return new Proxy(own ?? {}, {
    get: (target, name) => (typeof name === 'string' ? derive(name, target[name]) : undefined),
  });
}

// Relay

/** The `getDataID` option of Relay's `Environment` and `Store`. */
export function relayGetDataID(object: Data, typeName: string): string | undefined {
  return identityOf(object, typeName);
}

/** The part of Relay's store that `relayUpdater` uses. */
export interface RelayStoreLike<RelayRecord> {
  get(id: string): RelayRecord | null | undefined;
  delete(id: string): void;
}

/**
 * The `updater` of a mutation. It deletes a deleted object's record. That of a renamed one gets the
 * new values, and is marked so that its queries are fetched again when next used. The mutation must
 * select `deletedId`, or `previousId` and `id`.
 */
export function relayUpdater<
  RelayRecord extends { copyFieldsFrom(source: RelayRecord): void; invalidateRecord(): void },
>(store: RelayStoreLike<RelayRecord>, data: unknown): void {
  for (const { id, newId } of payloadsIn(data).flatMap((payload) => voidIdOf(payload) ?? [])) {
    if (newId === undefined) {
      store.delete(id);
      continue;
    }
    const [before, after] = [store.get(id), store.get(newId)];
    if (after) before?.copyFieldsFrom(after);
    before?.invalidateRecord();
  }
}
