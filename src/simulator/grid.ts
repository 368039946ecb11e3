import type { Behaviour } from './behaviour.js';
import { Api, versionsUpTo } from './catalog/api.js';
import type { Catalog } from './catalog/catalog.js';
import { breaks, type Context } from './context.js';
import { advanceImports } from './files/csv-import.js';
import type { FileStore } from './files/file-store.js';
import { isObject, objectOf, type Json, type JsonObject } from './json.js';
import { ListCache } from './objects/list-cache.js';
import { readChanges } from './objects/read-changes.js';
import { createRow } from './objects/rows.js';
import { performRequest } from './operations/multi-request.js';
import type { Answer, Operation } from './operations/operation.js';
import { PageIds } from './operations/page-ids.js';
import { perform } from './operations/perform.js';
import { runDueTasks } from './operations/tasks.js';
import { plainRefusal, protoError } from './refusal.js';
import { advanceTracking } from './rules/change-tracking.js';
import { AllocationHints } from './rules/ipam/allocation-hints.js';
import { rulesFor } from './rules/rules-for.js';
import { ChangeLog } from './store/change-log.js';
import { Store } from './store/store.js';
import { ADMIN, type SimulatorUser } from './users.js';

/** A call that has been authenticated and taken apart. */
export interface Call extends Pick<Context, 'user' | 'session'> {
  readonly version: string;
  readonly operation: Omit<Operation, 'data' | 'form'>;
  readonly body: Json | undefined;
  /** The store's generation when the call came in. */
  readonly arrivedAt: number;
}

/** The appliance, without its web server. */
export class Grid {
  /** The grid as the simulator itself sees it: under the highest version, with every right. */
  readonly context: Context;
  private readonly apis: ReadonlyMap<string, Api>;

  constructor(
    catalog: Catalog,
    behaviour: Behaviour,
    files: FileStore,
    users: readonly SimulatorUser[],
  ) {
    const versions = versionsUpTo(catalog.wapiVersion);
    this.apis = new Map(versions.map((version) => [version, new Api(catalog, version)]));
    const hints = new AllocationHints();
    const changeLog = new ChangeLog();
    this.context = {
      store: new Store({
        onRemove: (row) => hints.release(row),
        onCommit: (changes) => changeLog.record(changes),
      }),
      changeLog,
      hints,
      lists: new ListCache(),
      behaviour,
      files,
      pageIds: new PageIds(),
      users: new Map([ADMIN, ...users].map((user) => [user.name, user])),
      rules: rulesFor,
      api: this.api(catalog.wapiVersion),
      user: ADMIN,
    };
  }

  api(version: string): Api {
    const api = this.apis.get(version);
    if (api) return api;
    throw plainRefusal(
      version === '' ? 'Unknown WAPI version' : `Version ${version} not supported`,
    );
  }

  answer({ version, operation: head, body, user, session, arrivedAt }: Call): Answer {
    const { store } = this.context;
    const api = this.api(version);
    // Background work goes on between calls rather than on timers, so that tests need not sleep.
    advanceTracking(this.context);
    runDueTasks(this.context);
    advanceImports(this.context);

    const context: Context = {
      ...this.context,
      api,
      user,
      session,
      isUnseen: this.unseenRows(arrivedAt),
    };
    const operation: Operation = { ...head, data: objectOf(body), form: 'plain' };
    if (operation.object === 'request' && operation.options._schema === undefined) {
      const run = (): Answer => performRequest(context, operation, body);
      return breaks(context, 'rollback') ? run() : store.transaction(run);
    }
    if (body !== undefined && !isObject(body)) throw protoError('The body must be a JSON object');
    return perform(context, operation);
  }

  seed(type: string, data: JsonObject): string {
    const { context } = this;
    const schema = context.api.schema(type);
    if (context.rules(type).view) throw new Error(`${type} is computed, so it cannot be seeded.`);
    return context.store.transaction(
      () => createRow(context, type, readChanges(context, schema, data, 'seed')).ref,
    );
  }

  private unseenRows(arrivedAt: number): Context['isUnseen'] {
    const { store, behaviour } = this.context;
    const startedAt = store.generation;
    if (breaks(this.context, 'distinctInOneRequest'))
      return ({ createdIn }) => createdIn >= startedAt;
    if (!behaviour.allocationRaces) return undefined;
    return ({ createdIn }) => createdIn >= arrivedAt && createdIn < startedAt;
  }
}
