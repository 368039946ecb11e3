import type { ExecutionResult } from 'graphql';
import type { Reader } from '../../wapi/batching/reader.js';
import type { WapiConnection } from '../../wapi/connection.js';
import { GatewayError } from '../../wapi/gateway-error.js';
import { Budget } from '../budget.js';
import type { Access } from '../operation.js';
import { Pacer } from '../pacer.js';
import { createReader, RunningOperation } from '../running-operation.js';
import { errorResult, type ResultStream } from './result-stream.js';
import { SubscriberReader } from './subscriber-reader.js';
import type { Watch } from './watch.js';

/** Each type that was written, with a test for the types that this may have changed. */
export type Writes = Map<string, (wapiType: string) => boolean>;

export interface RoundOptions {
  /** Aborted when all who take part in the round have left. */
  readonly signal: AbortSignal;
  readonly isBackground: boolean;
}

export interface SubscriberOptions {
  readonly stream: ResultStream;
  readonly watch: Watch;
  readonly everySeconds: number;
  /** The operation that subscribed. Each round's has its model, scopes and limits. */
  readonly operation: RunningOperation;
  readonly execute: (operation: RunningOperation) => ExecutionResult | Promise<ExecutionResult>;
  /** A connection under this subscriber's grid login that belongs to no request. */
  readonly connect: (options: RoundOptions) => WapiConnection;
}

/** The grid is away or the gateway overloaded, so the same read may succeed later. */
function isOutage({ code, retryAfterSeconds }: GatewayError): boolean {
  return code === 'GRID_UNAVAILABLE' || retryAfterSeconds !== undefined;
}

/** One polled subscription: it runs when the poller says so, and sends on what is news. */
export class Subscriber {
  /** Its period has passed, or a write may have changed its result. */
  isDue = false;
  /** Its next result is not to wait for a round: the first one, or a further page. */
  isUrgent = true;
  isRunning = false;
  /** What its last run was allowed or refused to read, which is what its result depends on. */
  private types = new Set<string>();
  private readonly writesDuringRun: Writes = new Map();
  private isInOutage = false;

  constructor(readonly options: SubscriberOptions) {}

  get isReady(): boolean {
    return this.options.stream.isWanted && !this.isRunning;
  }

  /** Becomes due if the writes may have changed its result. */
  noteWrites(writes: Writes): void {
    if (this.isRunning) {
      // The run may yet come to any type, and share a read that left before the write.
      for (const [wapiType, mayChange] of writes) this.writesDuringRun.set(wapiType, mayChange);
    } else {
      this.isDue ||= [...writes.values()].some((mayChange) => [...this.types].some(mayChange));
    }
  }

  /** Never rejects. The caller has set `isRunning`. */
  async run(connection: WapiConnection, shared: Reader, round: Pacer): Promise<void> {
    const pacer = new Pacer(round);
    const { stream, operation, execute } = this.options;
    const { model, options } = operation;
    const access = recording(options.access, (this.types = new Set()));
    const ownOptions = { ...options, connection, access, signal: stream.signal, isLive: true };
    const budget = new Budget(options.limits, pacer);
    const reader = new SubscriberReader({
      shared,
      createOwn: () => createReader(model, ownOptions, pacer, budget),
      maxRows: options.limits.maxRows,
      pacer,
    });
    try {
      await pacer.turn();
      if (stream.signal.aborted) return;
      const result = await execute(new RunningOperation(model, ownOptions, { reader, budget }));
      this.take(result);
    } catch (error) {
      stream.end(errorResult(error));
    } finally {
      this.isRunning = false;
      this.noteWrites(this.writesDuringRun);
      this.writesDuringRun.clear();
    }
  }

  private take(result: ExecutionResult): void {
    const { stream, watch } = this.options;
    const causes = (result.errors ?? [])
      .map(({ originalError }) => originalError)
      .filter((cause) => cause instanceof GatewayError);
    if (causes.some(({ code }) => code === 'UNAUTHENTICATED')) {
      // Trying the login again in every round would get it locked out.
      stream.end(result);
      return;
    }
    const wasInOutage = this.isInOutage;
    this.isInOutage = causes.some(isOutage);
    if (this.isInOutage) {
      if (!wasInOutage) stream.send(result);
      return;
    }
    const { isNews, next } = watch.judge(result);
    this.isUrgent = next === 'at once';
    if (next === 'never') stream.end(result);
    else if (isNews || wasInOutage) stream.send(result);
  }
}

/** Every path to an object asks whether the caller may read its type. */
function recording(access: Access, types: Set<string>): Access {
  return {
    canRead(wapiType) {
      types.add(wapiType);
      return access.canRead(wapiType);
    },
    canWrite: (wapiType) => access.canWrite(wapiType),
  };
}
