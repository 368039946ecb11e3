import type { Behaviour } from './behaviour.js';
import type { Api } from './catalog/api.js';
import type { FileStore } from './files/file-store.js';
import type { ListCache } from './objects/list-cache.js';
import type { PageIds } from './operations/page-ids.js';
import type { AllocationHints } from './rules/ipam/allocation-hints.js';
import type { TypeRules } from './rules/type-rules.js';
import type { ChangeLog } from './store/change-log.js';
import type { Store } from './store/store.js';
import type { Row } from './store/table.js';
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
  /** When allocation races: whether another call wrote this row after the present one arrived. */
  readonly missed?: (row: Row) => boolean;
}
