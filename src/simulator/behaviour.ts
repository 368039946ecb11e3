/** What the gateway takes for granted of writes, and `doctor --write` tries. */
export const ASSUMPTIONS = [
  'approvalGivesTask',
  'rollback',
  'stateIndexFromZero',
  'stateFromFunction',
  'stateFromWrite',
  'nestedSubstitution',
  'allocationBySearch',
  'distinctInOneWrite',
  'distinctInOneRequest',
  'addAndRemoveAttributes',
  'addAndRemoveAddresses',
  'shortRefInData',
  'emptyValueClears',
  'hostInNetworkView',
  'optionActiveByDefault',
  'networkTakesContents',
  'zoneTakesSubzones',
  'ownRecordsMarked',
] as const;

export type Assumption = (typeof ASSUMPTIONS)[number];

/** One switch for each thing about a real grid that is not known. */
export interface Behaviour {
  /** `forbidden` answers `/request` with an HTML 403, `refused` with a JSON 400. */
  request: 'allowed' | 'forbidden' | 'refused';
  requestForReadOnlyUsers: boolean;
  requestStatus: 200 | 201;
  /** Whether a member's `data` may hold keys such as `name~`. */
  modifiersInMembers: boolean;
  /** Whether a list in a member's `data` stands for a repeated argument. */
  listValuesInMembers: boolean;
  pagingInMembers: boolean;
  singleFormAnswer: 'list' | 'bare';
  /** The answer when `STATE:DISPLAY` is the only member kept. */
  stateDisplayAnswer: 'list' | 'bare';
  rowCap: 'member' | 'call';
  memberLimit: number;
  /** What `assign_state` and `_object_parameters` do when their search finds several objects. */
  severalMatches: 'first' | 'error';
  repeatedArguments: 'and' | 'or';
  largestPage: number;
  pageIdLifetimeMs: number;
  pageIdSingleUse: boolean;
  pageIdBoundToSession: boolean;
  searchTermRequired: readonly string[];
  emptyReturnFields: boolean;
  /** Whether dotted return fields work beyond `record:host`'s `ipv4addrs`. */
  dottedReturnFields: boolean;
  globalSearchReturnFields: boolean;
  /** What becomes of a value that is sent alone while its `use_*` flag is off. */
  valueWithoutUseFlag: 'dropped' | 'stored' | 'sets-flag';
  nullClears: boolean;
  /** Whether lists other than a host's addresses take `+` and `-`. */
  editsOnAnyList: boolean;
  inheritanceSource: 'object' | 'ref';
  /** Whether calls that overlap in time are given the same next address. */
  allocationRaces: boolean;
  /** The largest `num` of `next_available_ip`. */
  largestAllocation: number;
  /** Whether an inline allocation may name its source by `_object_ref`. */
  objectRefInAllocations: boolean;
  /** What a write that waits for approval answers when it asked for return fields. */
  approvalAnswer: 'ref' | 'object';
  /** How a write without permission is refused: as a JSON conflict or as an HTML 403. */
  writeRefusal: 'json' | 'html';
  slidingCookieExpiry: boolean;
  lockout: Lockout | false;
  staleCookieCountsAsFailure: boolean;
  onlySchemaVersion1: boolean;
  failingSchemas: readonly string[];
  /** Whether file URLs name a host that is not the simulator. */
  foreignFileHost: boolean;
  /** Whether DHCP options are read back by number, or in the order in which they were sent. */
  optionOrder: 'number' | 'sent';
  /** Whether a TXT value of one string loses needless quotes, as one of several strings does. */
  loneTxtStringLosesQuotes: boolean;
  /** How a shared network's networks read: as `{_ref}` or as strings. */
  sharedNetworkLinks: 'object' | 'ref';
  /** Whether a write takes `{_ref}` in a field that is declared a string and reads as one. */
  wrappedRefsInWrites: boolean;
  /** Whether `_inheritance` wraps values other than DHCP's, such as a record's TTL. */
  inheritanceBeyondDhcp: boolean;
  /** Whether `search?address=` also finds ranges, fixed addresses and leases. */
  addressSearchFindsDhcp: boolean;
  /** How long a figure of utilization is given again, once it has been read. */
  utilizationAgeMs: number;
  /** What a CSV import does with a line that holds nothing but separators. */
  emptyCsvLines: 'skipped' | 'failed';
  /** How long change tracking stays `ENABLING`. */
  enablingTrackingMs: number;
  /** Whether the final row of `db_objects` counts towards `_max_results`. */
  finalRowCounts: boolean;
  /** Whether `db_objects` gives its final row when nothing has changed. */
  finalRowAlone: boolean;
  /** Whether a sequence id that is too old still serves a read with `exclude_deleted`. */
  oldIdsWithoutDeletions: boolean;
  /** The gateway does not work around these, so no set of switches breaks any. */
  brokenAssumptions: readonly Assumption[];
}

export interface Lockout {
  failures: number;
  windowMs: number;
  durationMs: number;
}

/** The reading that is harder on a client, wherever that leaves a grid which can be used. */
export const DEFAULT_BEHAVIOUR: Readonly<Behaviour> = {
  request: 'allowed',
  requestForReadOnlyUsers: false,
  requestStatus: 201,
  modifiersInMembers: true,
  listValuesInMembers: false,
  pagingInMembers: false,
  singleFormAnswer: 'list',
  stateDisplayAnswer: 'list',
  rowCap: 'member',
  memberLimit: 1024,
  severalMatches: 'first',
  repeatedArguments: 'and',
  largestPage: 1000,
  pageIdLifetimeMs: 60_000,
  pageIdSingleUse: true,
  pageIdBoundToSession: true,
  searchTermRequired: [
    'ipv4address',
    'ipv6address',
    'allrecords',
    'allrpzrecords',
    'search',
    'db_objects',
    'dhcp:statistics',
    'ipam:statistics',
  ],
  emptyReturnFields: false,
  dottedReturnFields: false,
  globalSearchReturnFields: false,
  valueWithoutUseFlag: 'dropped',
  nullClears: false,
  editsOnAnyList: false,
  inheritanceSource: 'object',
  allocationRaces: false,
  largestAllocation: 1000,
  objectRefInAllocations: true,
  approvalAnswer: 'ref',
  writeRefusal: 'json',
  slidingCookieExpiry: false,
  lockout: { failures: 5, windowMs: 6000, durationMs: 30_000 },
  staleCookieCountsAsFailure: true,
  onlySchemaVersion1: false,
  failingSchemas: [],
  foreignFileHost: true,
  optionOrder: 'number',
  loneTxtStringLosesQuotes: false,
  sharedNetworkLinks: 'object',
  wrappedRefsInWrites: false,
  inheritanceBeyondDhcp: false,
  addressSearchFindsDhcp: true,
  utilizationAgeMs: 0,
  emptyCsvLines: 'skipped',
  enablingTrackingMs: 0,
  finalRowCounts: false,
  finalRowAlone: true,
  oldIdsWithoutDeletions: true,
  brokenAssumptions: [],
};

/**
 * Every unknown played the other way. `/request` stays allowed, and what is known to vary from grid
 * to grid (the schema version, failing types) stays as it is.
 */
export const CONTRARY_BEHAVIOUR: Readonly<Behaviour> = {
  ...DEFAULT_BEHAVIOUR,
  requestForReadOnlyUsers: true,
  requestStatus: 200,
  modifiersInMembers: false,
  listValuesInMembers: true,
  pagingInMembers: true,
  singleFormAnswer: 'bare',
  stateDisplayAnswer: 'bare',
  rowCap: 'call',
  memberLimit: Infinity,
  severalMatches: 'error',
  repeatedArguments: 'or',
  largestPage: 10_000,
  pageIdLifetimeMs: Infinity,
  pageIdSingleUse: false,
  pageIdBoundToSession: false,
  searchTermRequired: [],
  emptyReturnFields: true,
  dottedReturnFields: true,
  globalSearchReturnFields: true,
  valueWithoutUseFlag: 'sets-flag',
  nullClears: true,
  editsOnAnyList: true,
  inheritanceSource: 'ref',
  allocationRaces: true,
  objectRefInAllocations: false,
  approvalAnswer: 'object',
  writeRefusal: 'html',
  slidingCookieExpiry: true,
  lockout: { failures: 5, windowMs: 6000, durationMs: 2000 },
  staleCookieCountsAsFailure: false,
  foreignFileHost: false,
  optionOrder: 'sent',
  loneTxtStringLosesQuotes: true,
  sharedNetworkLinks: 'ref',
  wrappedRefsInWrites: true,
  inheritanceBeyondDhcp: true,
  addressSearchFindsDhcp: false,
  utilizationAgeMs: 15 * 60_000,
  emptyCsvLines: 'failed',
  finalRowCounts: true,
  finalRowAlone: false,
};
