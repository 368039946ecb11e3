import { EventEmitter, once } from 'node:events';
import type { ServerResponse } from 'node:http';
import { setTimeout as delay } from 'node:timers/promises';
import type { GraphQLSchema } from 'graphql';
import { runAtOnce, runInTurns } from '../model/pausable.js';
import type { Snapshot } from '../model/snapshot.js';
import { ScanStore } from '../planning/reads/scan-store.js';
import { toError } from '../wapi/gateway-error.js';
import { openGrid } from '../wapi/open-grid.js';
import { WorkTracker } from '../wapi/work-tracker.js';
import { createAdmission } from './callers/admission.js';
import { createYogaServer } from './create-yoga-server.js';
import type { GatewayEvents, GatewayParts } from './gateway-parts.js';
import { executor, fetchHandler, inProcessRunner } from './in-process.js';
import type { Execute, FetchHandler, YogaServer } from './in-process.js';
import { checkGatewayOptions, type GatewayOptions } from './options/gateway-options.js';
import type { GatewayConfig } from './options/gateway-options.js';
import { toGridOptions } from './options/wapi-options.js';
import { readGridSchema, type Reading } from './read-grid-schema.js';
import { createCoordination } from './redis/coordination.js';
import type { NodeRequest } from './request-body.js';
import { givenSnapshot, serveSchema, type Run, type ServedSchema } from './served-schema.js';
import { createSubscriptions, type UpgradeHandler } from './subscriptions/create-subscriptions.js';
import { loggersFor } from './telemetry/logger.js';
import { Metrics } from './telemetry/metrics.js';
import { Telemetry } from './telemetry/telemetry.js';

export type { GatewayOptions };

/** Once its calls are cut, a request needs no longer than this to write its audit lines. */
const LAST_WORDS_MS = 2500;

export interface Gateway {
  /** Answers a Fetch API request. */
  readonly fetch: FetchHandler;
  /** A request listener for `node:http`, Express and the like. */
  readonly handle: (request: NodeRequest, response: ServerResponse) => void;
  /** A listener for the `upgrade` event of `node:http`, which serves `graphql-ws`. */
  readonly upgrade: UpgradeHandler;
  /** Runs a query or mutation within the process, with the checks and the result of a request. */
  readonly execute: Execute;
  /** The schema being served. */
  readonly schema: GraphQLSchema;
  /** Reads the schema again. Until that has succeeded, the old one is served. */
  reload(): Promise<void>;
  /** Ends subscriptions and WebSockets, which would keep a server from closing, and refuses more. */
  endSubscriptions(): Promise<void>;
  /**
   * Refuses new requests, waits for those under way, and logs out of the grid. When `signal` aborts,
   * the calls under way are cut, and a write that was sent is audited with an unknown outcome.
   */
  close(options?: { readonly signal?: AbortSignal | undefined }): Promise<void>;
}

interface Closable {
  close(): Promise<void>;
}

/** Rejects with an `OptionsError` that lists every fault, or with one sentence on the grid. */
export async function createGateway(options: GatewayOptions): Promise<Gateway> {
  const config = checkGatewayOptions(options);
  const opened: Closable[] = [];
  try {
    return await start(config, opened);
  } catch (error) {
    // A failed start leaves no socket or session open.
    await closeInReverse(opened);
    throw error;
  }
}

async function start(config: GatewayConfig, opened: Closable[]): Promise<Gateway> {
  const loggers = loggersFor(config);
  const { logger } = loggers;
  const onWarning = (message: string): void => logger.warn({}, message);
  const snapshot = await givenSnapshot(config, runAtOnce);

  const { redisUrl, wapi, limits } = config;
  const coordination = await createCoordination({ redisUrl, timeoutMs: wapi.timeoutMs, onWarning });
  opened.push(coordination);
  const gridOptions = {
    ...toGridOptions(wapi),
    snapshotVersion: snapshot?.wapiVersion,
    sharedPermits: coordination.sharedPermits,
  };
  const grid = await openGrid(gridOptions);
  opened.push(grid);
  const load = async (
    given: Snapshot | undefined,
    reading: Reading,
    run: Run,
  ): Promise<ServedSchema> => {
    const options = { ...reading, objects: config.objects, onWarning };
    return serveSchema(
      given ?? (await readGridSchema(grid, gridOptions, options)),
      config,
      onWarning,
      run,
    );
  };
  let served = await load(snapshot, {}, runAtOnce);

  let closing: Promise<void> | undefined;
  const isClosing = (): boolean => closing !== undefined;
  const admission = await createAdmission({
    config,
    grid,
    logger,
    isClosing,
    rateLimiter: limits.rateLimit > 0 ? coordination.rateLimiter(limits.rateLimit) : undefined,
    model: () => served.model,
  });
  admission.checkScopes(served.model);

  const metrics = new Metrics(grid);
  const parts: GatewayParts = {
    config,
    grid,
    coordination,
    admission,
    logger,
    metrics,
    isClosing,
    served: () => served,
    telemetry: new Telemetry(loggers, metrics),
    events: new EventEmitter<GatewayEvents>(),
    scans: new ScanStore(limits.scanMemoryMb * 2 ** 20),
    work: new WorkTracker(),
  };
  const subscriptions = createSubscriptions(parts, (request) => run(request));
  const yoga = createYogaServer(parts, subscriptions.plugin);
  const run = inProcessRunner(yoga);
  opened.push({ close: () => endPlugins(yoga, parts) });

  const swapSchema = async (): Promise<void> => {
    if (isClosing()) throw new Error('The gateway has been closed.');
    const next = await givenSnapshot(config, runInTurns);
    // The grid may have been upgraded, and its version changes only together with the schema.
    const version = await grid.findVersion(next?.wapiVersion);
    const reading = { wapiVersion: version, requiredTypes: served.model.wapiTypes };
    const loaded = await load(next, reading, runInTurns);
    admission.checkScopes(loaded.model);
    grid.version = version;
    served = loaded;
    parts.events.emit('reload');
  };
  let reloading: Promise<unknown> = Promise.resolve();
  const { requestListener } = yoga;

  return {
    fetch: fetchHandler(yoga),
    handle: (request, response) => requestListener(request, response),
    upgrade: subscriptions.upgrade,
    execute: executor(run),
    get schema() {
      return served.schema;
    },
    reload() {
      // One at a time, so that a slow earlier reload cannot replace a later one.
      const reload = reloading.then(swapSchema);
      reloading = reload.catch(() => undefined);
      return reload;
    },
    endSubscriptions: subscriptions.close,
    close: ({ signal } = {}) =>
      (closing ??= Promise.all([subscriptions.close(), requestsEnded(parts, signal)]).then(() =>
        closeInReverse(opened),
      )),
  };
}

async function requestsEnded({ work, grid }: GatewayParts, signal?: AbortSignal): Promise<void> {
  if (!signal) return work.finished();
  const cutShort = async (): Promise<void> => {
    if (!signal.aborted) await once(signal, 'abort');
    grid.abort();
    await delay(LAST_WORDS_MS, undefined, { ref: false });
  };
  await Promise.race([work.finished(), cutShort()]);
}

async function endPlugins(yoga: YogaServer, { logger }: GatewayParts): Promise<void> {
  try {
    await yoga.dispose();
  } catch (error) {
    logger.error({ stack: toError(error).stack }, 'a plugin failed');
  }
}

async function closeInReverse(opened: readonly Closable[]): Promise<void> {
  for (const part of opened.toReversed()) await part.close();
}
