import type { GridPlan } from './grid-data.js';
import { RedisProcess } from './redis-process.js';
import { ServerProcess, type Launch } from './server-process.js';

export const ADMIN = { name: 'admin', password: 'infoblox' };

/** Starts the servers of one scenario, and stops them all at its end. */
export class Lab {
  private readonly servers: (ServerProcess | RedisProcess)[] = [];

  constructor(
    /** Without it, a gateway reads the simulator's smaller schema. */
    private readonly snapshotFile: string | undefined,
    private readonly gatewayFlags: readonly string[],
  ) {}

  grid(plan: GridPlan): Promise<ServerProcess> {
    return this.own('simulator.js', JSON.stringify(plan));
  }

  mesh(grid: ServerProcess): Promise<ServerProcess> {
    return this.own('mesh.js', grid.origin);
  }

  proxy(grid: ServerProcess): Promise<ServerProcess> {
    return this.own('proxy.js', grid.origin);
  }

  /** `wapi-graphql serve` with its defaults: each request is authenticated, counted and logged. */
  gateway(
    grid: Pick<ServerProcess, 'origin'>,
    settings: Launch['env'] = {},
    nodeFlags: readonly string[] = [],
  ): Promise<ServerProcess> {
    return this.start({
      script: new URL('../../../dist/cli/main.js', import.meta.url),
      args: ['serve'],
      env: {
        WAPI_URL: grid.origin,
        WAPI_USERNAME: ADMIN.name,
        WAPI_PASSWORD: ADMIN.password,
        WAPI_SCHEMA_FILE: this.snapshotFile ?? '',
        PORT: '0',
        RATE_LIMIT: '100000000',
        ...settings,
      },
      nodeFlags: [...this.gatewayFlags, ...nodeFlags],
    });
  }

  async redis(): Promise<RedisProcess> {
    const redis = await RedisProcess.start();
    this.servers.push(redis);
    return redis;
  }

  async close(): Promise<void> {
    await Promise.all(this.servers.splice(0).map((server) => server.stop()));
  }

  private own(file: string, argument: string): Promise<ServerProcess> {
    return this.start({ script: new URL(file, import.meta.url), args: [argument], nodeFlags: [] });
  }

  private start(launch: Launch): Promise<ServerProcess> {
    const server = new ServerProcess(launch);
    this.servers.push(server);
    return server.listening();
  }
}
