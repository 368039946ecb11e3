import { setTimeout as delay } from 'node:timers/promises';
import { type ExecutionArgs, type FormattedExecutionResult, GraphQLError, parse } from 'graphql';
import { CloseCode, makeServer, type SubscribePayload } from 'graphql-ws';
import { isAsyncIterable, mapAsyncIterator } from 'graphql-yoga';
import type { WebSocket } from 'ws';
import { GatewayError, toError } from '../../wapi/gateway-error.js';
import type { GatewayParts } from '../gateway-parts.js';
import type { RunInProcess } from '../in-process.js';
import { FAREWELL_MS, onExpiry, TOKEN_EXPIRED } from './open-streams.js';
import { CHARACTERS_A_SLOT, type Slots } from './slots.js';

export const GOING_AWAY = 1001;
const TRY_AGAIN_LATER = 1013;
const LONGEST_REASON_BYTES = 123;
const PING_MS = 20_000;
/** With more than this unsent, the peer's messages wait too, since each may call for a reply. */
const MOST_UNSENT_BYTES = 1024 * 1024;
/** graphql-ws wants a document, though by then the operation has run. */
const ALREADY_RUN = parse('{ __typename }');

export interface SessionOptions {
  readonly parts: GatewayParts;
  readonly run: RunInProcess;
  readonly slots: Slots;
  /** Those of the handshake, which each operation is sent with. */
  readonly headers: Headers;
  readonly address: string | undefined;
}

/** One WebSocket. graphql-ws speaks the protocol, and each operation takes the way of a request. */
export class SocketSession {
  private readonly hangUp = new AbortController();
  private readonly operations = new Set<AbortController>();
  /** Operations that have no result yet, such as a mutation whose outcome must still be told. */
  private readonly running = new Set<Promise<unknown>>();
  private readonly messages = new Set<Promise<unknown>>();
  /** graphql-ws keeps a whole message, but shows its hooks only a part. It calls them at once. */
  private lastMessageLength = 0;

  constructor(
    private readonly socket: WebSocket,
    private readonly options: SessionOptions,
  ) {
    const server = makeServer({
      onConnect: ({ connectionParams }) => this.logIn(connectionParams),
      onSubscribe: (_context, _id, payload) => during(this.running, this.start(payload)),
      execute: ({ rootValue }) => resultIn(rootValue),
      // Its errors have been formatted, which graphql-ws would do again.
      onNext: (_context, _id, _payload, _args, result) => formatted(result),
    });
    const closed = server.opened(
      {
        protocol: socket.protocol,
        send: (data) => this.write((done) => socket.send(data, done)),
        close: (code, reason) => this.close(code, reason),
        onMessage: (handle) =>
          socket.on('message', (data: Buffer) => {
            this.lastMessageLength = data.length;
            during(this.messages, handle(data.toString())).catch((error: unknown) =>
              this.fail(error),
            );
          }),
      },
      undefined,
    );
    socket.on('ping', (data) => void this.write((done) => socket.pong(data, false, done)));
    // ws closes the socket itself, with a code that names the peer's fault.
    socket.on('error', () => undefined);
    socket.once('close', (code, reason) => {
      this.hangUp.abort();
      for (const operation of this.operations) operation.abort();
      closed(code, reason.toString()).catch((error: unknown) => this.fail(error));
    });
    this.keepAlive();
  }

  /** Lets results that are on their way out go first. Resolves when the socket has closed. */
  async end(code: number, reason: string): Promise<void> {
    const { signal } = this.hangUp;
    const farewell = (): Promise<unknown> => delay(FAREWELL_MS, 0, { signal }).catch(() => 0);
    await Promise.allSettled(this.running);
    await Promise.race([Promise.allSettled(this.messages), farewell()]);
    this.close(code, reason);
    await farewell();
    this.socket.terminate();
  }

  private async logIn(params: Readonly<Record<string, unknown>> = {}): Promise<boolean> {
    const { parts, headers, address, slots } = this.options;
    const { signal } = this.hangUp;
    const size = Math.ceil(this.lastMessageLength / CHARACTERS_A_SLOT);
    try {
      const authorization = authorizationIn(params);
      if (authorization !== undefined) headers.set('authorization', authorization);
      const { caller } = await parts.admission.admit({
        headers,
        address,
        signal,
        onCall: (report) => parts.metrics.countCall(report),
      });
      if (signal.aborted) return false;
      signal.addEventListener('abort', slots.take(caller.name, size));
      const expire = (): void => void this.end(CloseCode.Forbidden, TOKEN_EXPIRED);
      signal.addEventListener('abort', onExpiry(caller, expire));
      return true;
    } catch (error) {
      if (!(error instanceof GatewayError)) throw error;
      const isRefused = error.code === 'UNAUTHENTICATED' || error.code === 'FORBIDDEN';
      this.close(isRefused ? CloseCode.Forbidden : TRY_AGAIN_LATER, error.message);
      const fields = { address, kind: 'websocket', errors: [error.code] };
      parts.logger.info(fields, 'connection refused');
      return false;
    }
  }

  private async start(payload: SubscribePayload): Promise<ExecutionArgs | GraphQLError[]> {
    const { parts, run, headers, address } = this.options;
    const operation = new AbortController();
    const forget = (): void => void this.operations.delete(operation);
    this.operations.add(operation);
    const params = {
      // The protocol demands a text even of a persisted operation.
      query: payload.query || undefined,
      operationName: payload.operationName ?? undefined,
      variables: payload.variables ?? undefined,
      extensions: payload.extensions ?? undefined,
    };
    const result = await run({
      params,
      headers,
      address,
      messageLength: this.lastMessageLength,
      signal: operation.signal,
    });
    const args = { schema: parts.served().schema, document: ALREADY_RUN };
    // graphql-ws loses sight of a stream whose id is used twice, so each is kept until it ends.
    if (isAsyncIterable(result)) {
      return { ...args, rootValue: mapAsyncIterator(result, (each) => each, undefined, forget) };
    }
    forget();
    if (result.data !== undefined || !result.errors?.length) return { ...args, rootValue: result };
    return result.errors.map((error) =>
      Object.assign(new GraphQLError(error.message), { toJSON: () => error }),
    );
  }

  /** Resolves when the data has left or never will, which is what paces a stream. */
  private write(send: (done: () => void) => void): Promise<void> {
    const { socket } = this;
    return new Promise((resolve) => {
      send(() => {
        if (socket.bufferedAmount <= MOST_UNSENT_BYTES) socket.resume();
        resolve();
      });
      if (socket.bufferedAmount > MOST_UNSENT_BYTES) socket.pause();
    });
  }

  private keepAlive(): void {
    let hasReplied = true;
    const timer = setInterval(() => {
      if (hasReplied) this.socket.ping();
      else this.socket.terminate();
      hasReplied = false;
    }, PING_MS);
    this.socket.on('pong', () => (hasReplied = true)).once('close', () => clearInterval(timer));
  }

  private close(code?: number, reason = ''): void {
    const bytes = new Uint8Array(LONGEST_REASON_BYTES);
    const { read } = new TextEncoder().encodeInto(reason, bytes);
    this.socket.close(code, reason.slice(0, read));
  }

  private fail(error: unknown): void {
    const { name, stack } = toError(error);
    this.options.parts.logger.error({ type: name, stack }, 'unexpected error');
    this.close(CloseCode.InternalServerError, 'The gateway failed unexpectedly.');
  }
}

function during<Value>(pending: Set<Promise<unknown>>, work: Promise<Value>): Promise<Value> {
  pending.add(work);
  return work.finally(() => pending.delete(work));
}

/** A browser cannot set a WebSocket's headers, so clients put them here, flat or under `headers`. */
function authorizationIn(params: Readonly<Record<string, unknown>>): string | undefined {
  const nested = typeof params.headers === 'object' ? params.headers : null;
  const entries = [...Object.entries(params), ...Object.entries<unknown>({ ...nested })];
  const [, value] = entries.find(([name]) => name.toLowerCase() === 'authorization') ?? [];
  if (value === undefined || value === null) return undefined;
  if (typeof value === 'string' && /^[ -~]*$/.test(value)) return value;
  throw new GatewayError('UNAUTHENTICATED', '"authorization" must be one line of ASCII text.');
}

/** graphql-ws types results as they come from graphql-js, and passes on whatever it is given. */
function resultIn(rootValue: unknown): AsyncIterable<never>;
function resultIn(rootValue: unknown): unknown {
  return rootValue;
}

function formatted(result: object): FormattedExecutionResult {
  return result;
}
