import type { GraphQLSchema } from 'graphql';
import { checkSnapshot, type Snapshot } from '../model/snapshot.js';
import type { Grid } from '../wapi/grid.js';
import { openGrid } from '../wapi/open-grid.js';
import { WorkTracker } from '../wapi/work-tracker.js';
import { createAuthenticator } from './callers/create-authenticator.js';
import { fetchHandler, type FetchHandler } from './http/fetch-handler.js';
import { nodeHandler, type NodeHandler } from './http/node-handler.js';
import { Responder } from './http/responder.js';
import {
  checkGatewayOptions,
  type GatewayConfig,
  type GatewayOptions,
} from './options/gateway-options.js';
import { toGridOptions } from './options/wapi-options.js';
import { readGridSchema } from './read-grid-schema.js';
import { createCoordination } from './redis/coordination.js';
import { serveSchema, type ServedSchema } from './served-schema.js';
import { createLoggers } from './telemetry/logger.js';
import { Metrics } from './telemetry/metrics.js';
import { Telemetry } from './telemetry/telemetry.js';

export type { GatewayOptions };

export interface Gateway {
  /** Answers a Fetch API request. */
  readonly fetch: FetchHandler;
  /** A request listener for `node:http`, Express and the like. */
  readonly handle: NodeHandler;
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
  const loggers = config.logger
    ? { logger: config.logger, requests: config.logger, audit: config.logger }
    : createLoggers(config.logLevel);
  const { logger } = loggers;
  const onWarning = (message: string): void => logger.warn({}, message);
  const authenticate = await createAuthenticator(config, logger);
  const firstSnapshot = await givenSnapshot(config);

  const coordination = await createCoordination({ redisUrl: config.redisUrl, onWarning });
  const gridOptions = {
    ...toGridOptions(config.wapi),
    snapshotVersion: firstSnapshot?.wapiVersion,
    sharedPermits: coordination.sharedPermits,
  };
  const load = async (from: Grid, snapshot: Snapshot | undefined): Promise<ServedSchema> => {
    snapshot ??= await readGridSchema(from, gridOptions, { objects: config.objects, onWarning });
    return serveSchema(snapshot, config, onWarning);
  };
  const grid = await orClose(openGrid(gridOptions), coordination);
  let served = await orClose(load(grid, firstSnapshot), grid, coordination);

  const work = new WorkTracker();
  let reloading: Promise<unknown> = Promise.resolve();
  let closing: Promise<void> | undefined;
  const metrics = new Metrics(grid);
  const { rateLimit } = config.limits;
  const responder = new Responder(
    {
      config,
      grid,
      coordination,
      authenticate,
      logger,
      metrics,
      telemetry: new Telemetry(loggers, metrics),
      locks: coordination.locks,
      rateLimiter: rateLimit > 0 ? coordination.rateLimiter(rateLimit) : undefined,
      served: () => served,
      isClosing: () => closing !== undefined,
    },
    work,
  );

  return {
    fetch: fetchHandler(responder, config.basePath),
    handle: nodeHandler(responder, config.basePath),
    get schema() {
      return served.schema;
    },
    reload() {
      // One at a time, so that a slow earlier reload cannot replace a later one.
      const reload = reloading.then(async () => {
        served = await load(grid, await givenSnapshot(config));
      });
      reloading = reload.catch(() => undefined);
      return reload;
    },
    close: () => (closing ??= work.finished().then(() => closeAll([grid, coordination]))),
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
async function orClose<Result>(step: Promise<Result>, ...opened: Closable[]): Promise<Result> {
  try {
    return await step;
  } catch (error) {
    await closeAll(opened);
    throw error;
  }
}
