import { EventEmitter } from 'node:events';
import type { ServerResponse } from 'node:http';
import type { GraphQLSchema } from 'graphql';
import { checkSnapshot, type Snapshot } from '../model/snapshot.js';
import { toError } from '../wapi/gateway-error.js';
import type { Grid } from '../wapi/grid.js';
import { openGrid } from '../wapi/open-grid.js';
import { WorkTracker } from '../wapi/work-tracker.js';
import { createAdmission } from './callers/admission.js';
import { createYogaServer } from './create-yoga-server.js';
import type { GatewayEvents } from './gateway-parts.js';
import {
  executor,
  fetchHandler,
  inProcessRunner,
  type Execute,
  type FetchHandler,
} from './in-process.js';
import {
  checkGatewayOptions,
  type GatewayConfig,
  type GatewayOptions,
} from './options/gateway-options.js';
import { toGridOptions } from './options/wapi-options.js';
import { readGridSchema } from './read-grid-schema.js';
import { createCoordination } from './redis/coordination.js';
import type { NodeRequest } from './request-body.js';
import { serveSchema, type ServedSchema } from './served-schema.js';
import { loggersFor } from './telemetry/logger.js';
import { Metrics } from './telemetry/metrics.js';
import { Telemetry } from './telemetry/telemetry.js';

export type { GatewayOptions };

export interface Gateway {
  /** Answers a Fetch API request. */
  readonly fetch: FetchHandler;
  /** A request listener for `node:http`, Express and the like. */
  readonly handle: (request: NodeRequest, response: ServerResponse) => void;
  /** Runs a query or mutation within the process, with the checks and the result of a request. */
  readonly execute: Execute;
  /** The schema being served. */
  readonly schema: GraphQLSchema;
  /** Reads the schema again. Until that has succeeded, the old one is served. */
  reload(): Promise<void>;
  /** Refuses new requests, waits for those under way, and logs out of the grid. */
  close(): Promise<void>;
}

/** Rejects with an `OptionsError` that lists every fault, or with one sentence on the grid. */
export async function createGateway(options: GatewayOptions): Promise<Gateway> {
  const config = checkGatewayOptions(options);
  const loggers = loggersFor(config);
  const { logger } = loggers;
  const onWarning = (message: string): void => logger.warn({}, message);
  const firstSnapshot = await givenSnapshot(config);

  const coordination = await createCoordination({
    redisUrl: config.redisUrl,
    timeoutMs: config.wapi.timeoutMs,
    onWarning,
  });
  const gridOptions = {
    ...toGridOptions(config.wapi),
    snapshotVersion: firstSnapshot?.wapiVersion,
    sharedPermits: coordination.sharedPermits,
  };
  const load = async (
    from: Grid,
    snapshot: Snapshot | undefined,
    requiredTypes?: readonly string[],
  ): Promise<ServedSchema> => {
    snapshot ??= await readGridSchema(from, gridOptions, {
      objects: config.objects,
      requiredTypes,
      onWarning,
    });
    return serveSchema(snapshot, config, onWarning);
  };
  const grid = await orClose(() => openGrid(gridOptions), coordination);
  let served = await orClose(() => load(grid, firstSnapshot), grid, coordination);

  let reloading: Promise<unknown> = Promise.resolve();
  let closing: Promise<void> | undefined;
  const isClosing = (): boolean => closing !== undefined;
  const { rateLimit } = config.limits;
  const rateLimiter = rateLimit > 0 ? coordination.rateLimiter(rateLimit) : undefined;
  const admitting = { config, grid, logger, rateLimiter, isClosing, model: () => served.model };
  const admission = await orClose(() => createAdmission(admitting), grid, coordination);
  await orClose(() => admission.checkScopes(served.model), grid, coordination);

  const work = new WorkTracker();
  const events = new EventEmitter<GatewayEvents>();
  const metrics = new Metrics(grid);
  const telemetry = new Telemetry(loggers, metrics);
  const parts = { config, grid, coordination, admission, logger, metrics, telemetry, events, work };
  const yoga = await orClose(
    () => createYogaServer({ ...parts, served: () => served, isClosing }),
    grid,
    coordination,
  );
  const { requestListener } = yoga;
  const endPlugins = async (): Promise<void> => {
    try {
      await yoga.dispose();
    } catch (error) {
      logger.error({ stack: toError(error).stack }, 'a plugin failed');
    }
  };

  return {
    fetch: fetchHandler(yoga),
    handle: (request, response) => requestListener(request, response),
    execute: executor(inProcessRunner(yoga)),
    get schema() {
      return served.schema;
    },
    reload() {
      // One at a time, so that a slow earlier reload cannot replace a later one.
      const reload = reloading.then(async () => {
        const next = await load(grid, await givenSnapshot(config), served.model.wapiTypes);
        admission.checkScopes(next.model);
        served = next;
        events.emit('reload');
      });
      reloading = reload.catch(() => undefined);
      return reload;
    },
    close: () =>
      (closing ??= work
        .finished()
        .then(() => closeAll([{ close: endPlugins }, grid, coordination]))),
  };
}

async function givenSnapshot({ snapshot }: GatewayConfig): Promise<Snapshot | undefined> {
  return snapshot && checkSnapshot(typeof snapshot === 'function' ? await snapshot() : snapshot);
}

interface Closable {
  close(): Promise<void>;
}

async function closeAll(parts: readonly Closable[]): Promise<void> {
  for (const part of parts) await part.close();
}

/** A failed start leaves no socket or session open. */
async function orClose<Result>(
  start: () => Result | Promise<Result>,
  ...opened: Closable[]
): Promise<Result> {
  try {
    return await start();
  } catch (error) {
    await closeAll(opened);
    throw error;
  }
}
