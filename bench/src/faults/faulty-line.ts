import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { Pool } from 'undici';
import { listenOnLoopback } from '../processes/redis-process.js';
import { MARK } from './operations.js';
import { drawFrom, type Random } from '../measure/random.js';

/** How many calls in 10,000 each fault strikes. */
const FAULTS = {
  'cut before the grid': 20,
  'cut after the grid has acted': 20,
  'slow call': 50,
  'hanging call': 2,
  'call that the grid runs after the gateway has given up': 2,
  none: 9906,
};

const SLOW_MS = 150;

/** Stands between the gateways and the grid, spoils some calls, and counts the writes that land. */
export class FaultyLine {
  origin = '';
  isFaulty = false;
  /** How often the grid accepted a write, by the mark in it. */
  readonly accepted = new Map<string, number>();
  private readonly relays = new Set<Promise<unknown>>();
  private readonly grid: Pool;
  private readonly server = createServer((request, response) => {
    const relay = this.relay(request, response)
      .catch(() => response.destroy())
      .finally(() => this.relays.delete(relay));
    this.relays.add(relay);
  });

  constructor(
    gridOrigin: string,
    private readonly timeoutMs: number,
    private readonly random: Random,
    private readonly onFault: (name: string) => void,
  ) {
    this.grid = new Pool(gridOrigin);
    this.server.keepAliveTimeout = 60_000;
  }

  async listening(): Promise<this> {
    this.origin = `http://127.0.0.1:${await listenOnLoopback(this.server)}`;
    return this;
  }

  /** Resolves once the grid has had every call, the late ones too. */
  async close(): Promise<void> {
    await Promise.all(this.relays);
    this.server.close().closeAllConnections();
    await this.grid.close();
  }

  private async relay(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const body = await buffer(request);
    const fault = this.isFaulty ? drawFrom(FAULTS, this.random) : 'none';
    if (fault !== 'none') this.onFault(fault);
    if (fault === 'hanging call') return;
    if (fault === 'cut before the grid') return void request.socket.resetAndDestroy();
    if (fault === 'slow call') await delay(SLOW_MS);
    if (fault === 'call that the grid runs after the gateway has given up') {
      await delay(this.timeoutMs * 1.25);
    }
    const { method = 'GET', url: path = '/', headers } = request;
    const answer = await this.grid.request({ method, path, headers, body });
    const answerBody = await buffer(answer.body);
    if (answer.statusCode < 300) this.count(body.toString());
    if (fault === 'cut after the grid has acted') request.socket.resetAndDestroy();
    else response.writeHead(answer.statusCode, answer.headers).end(answerBody);
  }

  /** A mark is only ever sent as the comment of a write. */
  private count(body: string): void {
    for (const mark of new Set(body.match(MARK))) {
      this.accepted.set(mark, (this.accepted.get(mark) ?? 0) + 1);
    }
  }
}
