import type { Assumption, Behaviour } from './behaviour.js';
import type { Api } from './catalog/api.js';
import type { FileStore } from './files/file-store.js';
import type { Json, JsonObject } from './json.js';
import type { ListCache } from './objects/list-cache.js';
import type { Term } from './objects/query.js';
import type { PageIds } from './operations/page-ids.js';
import type { AllocationHints } from './rules/ipam/allocation-hints.js';
import type { ChangeLog } from './store/change-log.js';
import type { Identity } from './store/ref.js';
import type { Store } from './store/store.js';
import type { Index, Row } from './store/table.js';
import type { SimulatorUser } from './users.js';

/** The grid, as one call sees it. */
export interface Context {
  readonly store: Store;
  readonly changeLog: ChangeLog;
  readonly behaviour: Behaviour;
  readonly files: FileStore;
  readonly pageIds: PageIds;
  readonly lists: ListCache;
  readonly hints: AllocationHints;
  readonly users: ReadonlyMap<string, SimulatorUser>;
  readonly rules: (type: string) => TypeRules;
  /** The catalog under the WAPI version of the call. */
  readonly api: Api;
  readonly user: SimulatorUser;
  readonly session?: { readonly id: string; readonly isNew: boolean };
  /** When allocation races: whether this row is too new for an allocation to know of it. */
  readonly isUnseen?: (row: Row) => boolean;
}

export function breaks({ behaviour }: Context, assumption: Assumption): boolean {
  return behaviour.brokenAssumptions.includes(assumption);
}

/** What the grid knows about a type beyond its schema. A type without rules is plain storage. */
export interface TypeRules {
  readonly defaults?: JsonObject;
  readonly required?: readonly string[];
  /** Checks the object as a write would leave it, and fills in what follows from it. */
  readonly prepare?: (context: Context, data: JsonObject, before?: Row) => JsonObject;
  readonly identify?: (context: Context, data: JsonObject) => Identity;
  /** The error text for a second object with the same key. */
  readonly duplicate?: (data: JsonObject) => string;
  readonly afterWrite?: (context: Context, row: Row, before?: Row) => void;
  /** Runs while the row is still there. It may refuse. */
  readonly beforeDelete?: (context: Context, row: Row, options: JsonObject) => void;
  readonly afterDelete?: (context: Context, row: Row, options: JsonObject) => void;
  /** For objects that are part of another: these take the place of the plain write. */
  readonly update?: (context: Context, row: Row, changes: JsonObject) => Row;
  readonly remove?: (context: Context, row: Row) => void;

  /** Fields that are worked out when read. */
  readonly computed?: Readonly<Record<string, (context: Context, row: Row) => Json | undefined>>;
  /** Fields that hold whole objects of another type. */
  readonly inline?: Readonly<Record<string, (context: Context, row: Row) => readonly Row[]>>;
  /** Lists that are left out when empty, where others read `[]`. */
  readonly omitWhenEmpty?: readonly string[];
  /** Search-only fields, as the values that a row has for them. */
  readonly searchIndexes?: Readonly<Record<string, Index>>;
  /** Search-only fields that are no comparison of values. */
  readonly matchers?: Readonly<Record<string, (row: Row, operand: Json) => boolean>>;
  /** A search needs one of these terms when the type is set to demand one. */
  readonly requiredTerms?: readonly string[];
  readonly view?: ComputedView;

  /** The objects that attributes are inherited from and by. */
  readonly parent?: (context: Context, data: JsonObject) => Row | undefined;
  readonly children?: (context: Context, row: Row) => readonly Row[];

  readonly functions?: Readonly<Record<string, WapiFunction>>;
  /** The type is known to store a value whose `use_*` flag is off. */
  readonly storesWithoutUseFlag?: boolean;
  /** A change waits for a restart of the services. */
  readonly needsRestart?: boolean;
  readonly unschedulable?: boolean;
  /** What the type is called in the refusal that all but superusers get for a write. */
  readonly superuserOnly?: string;
}

/** A type whose rows are worked out from other types. */
export interface ComputedView {
  /** The rows after a given `order` that may match. The terms are applied to them afterwards. */
  readonly list: (context: Context, terms: readonly Term[], after: number) => Iterable<Row>;
  readonly byKey?: (context: Context, key: string) => Row | undefined;
  /** The rows are other types' own, and `list` has applied the terms. */
  readonly mixed?: boolean;
}

interface FunctionTraits {
  readonly required?: readonly string[];
  /** It changes nothing, so that a read-only user may call it. */
  readonly readsOnly?: boolean;
  /** Inputs that the schema does not list are search terms. */
  readonly takesSearchTerms?: boolean;
}

export type WapiFunction = FunctionTraits &
  (
    | { readonly onObject: (context: Context, input: JsonObject, row: Row) => JsonObject }
    | { readonly onType: (context: Context, input: JsonObject) => JsonObject }
  );

export type RulesByType = Readonly<Record<string, TypeRules>>;
