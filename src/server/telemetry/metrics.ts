import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { CallReport } from '../../wapi/call-report.js';
import { ERROR_CODES } from '../../wapi/gateway-error.js';
import type { Grid } from '../../wapi/grid.js';
import type { RequestState } from '../request-state.js';
import { lostLogLines } from './logger.js';

const SECONDS = [0.005, 0.025, 0.1, 0.25, 0.5, 1, 2.5, 5, 15, 60];
const MEMBERS = [2, 5, 10, 25, 50, 100, 250, 1000];

/** Node's own figures belong to the process, and their collectors cannot be stopped. */
let processRegistry: Registry | undefined;

/** No label takes a value that a caller chooses, so the number of series is fixed. */
export class Metrics {
  private readonly registry = new Registry();
  private readonly registers = [this.registry];
  private readonly operations = new Histogram({
    name: 'wapi_graphql_operation_duration_seconds',
    help: 'Time to answer a request, by kind of operation and HTTP status.',
    labelNames: ['kind', 'status'],
    buckets: SECONDS,
    registers: this.registers,
  });
  private readonly errors = new Counter({
    name: 'wapi_graphql_errors_total',
    help: 'Errors returned to callers, by code.',
    labelNames: ['code'],
    registers: this.registers,
  });
  private readonly calls = new Histogram({
    name: 'wapi_graphql_wapi_call_duration_seconds',
    help: 'Time of a WAPI call, with its wait in the queue and its retries.',
    labelNames: ['effect', 'outcome'],
    buckets: SECONDS,
    registers: this.registers,
  });
  private readonly batches = new Histogram({
    name: 'wapi_graphql_batch_members',
    help: 'Members of each call to /request.',
    buckets: MEMBERS,
    registers: this.registers,
  });

  constructor(grid: Grid) {
    this.gauge('wapi_calls_active', 'WAPI calls under way.', () => grid.stats.active);
    this.gauge('wapi_calls_queued', 'WAPI calls waiting their turn.', () => grid.stats.queued);
    this.gauge('grid_sessions', 'Grid sessions held.', () => grid.stats.sessions);
    this.gauge('grid_available', '0 while calls fail fast.', () => Number(grid.isAvailable));
    const seconds = (ms: number | undefined): number | undefined => ms && ms / 1000;
    this.gauge('grid_call_seconds', "The grid's time for a call, as learnt.", () =>
      seconds(grid.stats.costs.callMs),
    );
    this.gauge(
      'grid_member_seconds',
      "The grid's time for each member of a batch, as learnt.",
      () => seconds(grid.stats.costs.memberMs),
    );
    this.gauge(
      'grid_parallel_gain',
      'How many times the work the grid does with calls side by side, as learnt.',
      () => grid.stats.costs.parallelGain,
    );
    new Counter({
      name: 'wapi_graphql_log_lines_lost_total',
      help: 'Lines that the log could not take.',
      registers: this.registers,
      collect() {
        this.reset();
        this.inc(lostLogLines());
      },
    });
    // An alert on an increase misses the first event of a series that did not exist before it.
    for (const code of ERROR_CODES) this.errors.inc({ code }, 0);
    for (const outcome of ['OK', ...ERROR_CODES]) {
      for (const effect of ['read', 'write']) this.calls.zero({ effect, outcome });
    }
  }

  watchSubscriptions(read: () => { subscriptions: number; sockets: number }): void {
    this.gauge('subscriptions', 'Subscriptions that are open.', () => read().subscriptions);
    this.gauge('websockets', 'WebSockets that are open.', () => read().sockets);
  }

  /** It has no series while `read` has no value. */
  private gauge(name: string, help: string, read: () => number | undefined): void {
    new Gauge({
      name: `wapi_graphql_${name}`,
      help,
      registers: this.registers,
      collect() {
        const value = read();
        if (value === undefined) this.remove();
        else this.set(value);
      },
    });
  }

  countCall({ call, outcome, durationMs, members }: CallReport): void {
    this.calls.observe({ effect: call.effect, outcome }, durationMs / 1000);
    if (call.path === 'request') this.batches.observe(members);
  }

  countRequest({ kind = 'refused', errorCodes }: RequestState, status: number, ms: number): void {
    this.operations.observe({ kind, status }, ms / 1000);
    for (const code of errorCodes) this.errors.inc({ code });
  }

  async render(): Promise<{ contentType: string; text: string }> {
    if (!processRegistry) {
      processRegistry = new Registry();
      collectDefaultMetrics({ register: processRegistry });
    }
    const text = await Registry.merge([this.registry, processRegistry]).metrics();
    return { contentType: this.registry.contentType, text };
  }
}
