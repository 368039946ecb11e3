import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { ASSUMPTIONS, DEFAULT_BEHAVIOUR, type Behaviour } from './behaviour.js';
import { checkCatalog, sharedDefaultCatalog } from './catalog/catalog.js';
import { FileStore, type Upload } from './files/file-store.js';
import { Grid } from './grid.js';
import { makeCertificate, type Certificate } from './http/certificate.js';
import { WebServer, type WebServerOptions, type CallRecord } from './http/web-server.js';
import { Sessions } from './http/sessions.js';
import type { JsonObject } from './json.js';
import { enableTracking } from './rules/change-tracking.js';
import { addManyHosts, MOST_HOSTS } from './sample/many-hosts.js';
import { addNewGrid } from './sample/new-grid.js';
import { addSampleCompany } from './sample/sample-company.js';
import type { SimulatorUser } from './users.js';

export interface SimulatorOptions extends WebServerOptions {
  /** By default, a free one. The simulator listens on loopback only. */
  readonly port?: number;
  readonly tls?: boolean;
  readonly catalog?: { formatVersion: number; wapiVersion: string; objects: object };
  /** Only what a new grid has, without the sample company. */
  readonly empty?: boolean;
  /** How many hosts to add, in a zone and networks of their own. */
  readonly hosts?: number;
  /** Whether `db_objects` is on from the start. By default, unless the grid is `empty`. */
  readonly changeTracking?: boolean;
  /** Beside `admin`, whose password is `infoblox`. */
  readonly users?: readonly SimulatorUser[];
  /** In place of the grid's own `session_timeout`, which cannot go below a minute. */
  readonly sessionTimeoutMs?: number;
  readonly backupBytes?: number;
  readonly behaviour?: Partial<Behaviour>;
}

export interface Simulator extends CallRecord {
  /** Without a path. */
  readonly url: string;
  readonly certificate?: Certificate;
  readonly uploads: readonly Upload[];
  /** What `fileop`'s `read` has written to the grid's file distribution, by path. */
  readonly distributedFiles: ReadonlyMap<string, string>;
  /** Downloads that still wait for `downloadcomplete`. */
  readonly openDownloads: number;
  readonly openSessions: number;
  /** Creates an object as a POST would, though it may also set what is read-only. Gives its ref. */
  seed(type: string, data: JsonObject): string;
  expireSessions(): void;
  /** Forgets the deletions that `db_objects` keeps, so that ids from before them are too old. */
  purgeDeletions(): void;
  /** As an upgrade or a restore does, after which no earlier sequence id is good. */
  changeDatabaseId(): void;
  close(): Promise<void>;
}

const HOST = '127.0.0.1';
const MOST_WORKERS = 10_000;

function checkCount(name: string, count: number, least: number, most: number): void {
  if (Number.isInteger(count) && count >= least && count <= most) return;
  throw new Error(`${name} must be a whole number from ${least} to ${most}, not ${count}.`);
}

export async function startSimulator(options: SimulatorOptions = {}): Promise<Simulator> {
  const { workers = 1, hosts = 0 } = options;
  checkCount('workers', workers, 1, MOST_WORKERS);
  checkCount('hosts', hosts, 0, MOST_HOSTS);
  const behaviour = { ...DEFAULT_BEHAVIOUR, ...options.behaviour };
  const unknown = behaviour.brokenAssumptions.find((name) => !ASSUMPTIONS.includes(name));
  if (unknown !== undefined) {
    throw new Error(`"${unknown}" is no assumption. They are: ${ASSUMPTIONS.join(', ')}.`);
  }
  const catalog = options.catalog ? checkCatalog(options.catalog) : sharedDefaultCatalog();
  const files = new FileStore(options.backupBytes ?? 64 * 1024);
  const grid = new Grid(catalog, behaviour, files, options.users ?? []);
  addNewGrid(grid.context);
  if (!options.empty) addSampleCompany(grid.context);
  if (hosts > 0) addManyHosts(grid.context, hosts);
  if (options.changeTracking ?? !options.empty) enableTracking(grid.context);
  const sessions = new Sessions(grid.context, options.sessionTimeoutMs);

  const tls = options.tls ? await makeCertificate() : undefined;
  const server = tls
    ? createTlsServer({ key: tls.key, cert: tls.certificate.pem })
    : createServer();
  server.keepAliveTimeout = 60_000;
  await once(server.listen(options.port ?? 0, HOST), 'listening');
  const address = server.address();
  const port = typeof address === 'object' && address ? address.port : 0;
  const url = `${tls ? 'https' : 'http'}://${HOST}:${port}`;
  files.origin = behaviour.foreignFileHost ? 'https://appliance.invalid' : url;

  const simulator: Simulator = {
    url,
    certificate: tls?.certificate,
    calls: [],
    peakConcurrency: 0,
    uploads: files.uploads,
    distributedFiles: files.distributed,
    get openDownloads() {
      return files.openDownloads;
    },
    get openSessions() {
      return sessions.count;
    },
    seed: (type, data) => grid.seed(type, data),
    expireSessions: () => sessions.endAll(),
    purgeDeletions: () => grid.context.changeLog.purge(0, 0),
    changeDatabaseId: () => grid.context.changeLog.changeDatabaseId(),
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
  const webServer = new WebServer(grid, sessions, simulator, options);
  const listener: RequestListener = (request, response) => void webServer.handle(request, response);
  server.on('request', listener);
  return simulator;
}
