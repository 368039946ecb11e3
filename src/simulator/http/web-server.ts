import type { IncomingMessage, ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { Semaphore } from 'async-mutex';
import type { Grid } from '../grid.js';
import { parseJson, type Json } from '../json.js';
import type { Answer } from '../operations/operation.js';
import { htmlRefusal, internalError, protoError, Refusal } from '../refusal.js';
import { FILE_PATH, transferFile } from './file-routes.js';
import {
  isJson,
  operationOf,
  parseTarget,
  readBody,
  tryParseJson,
  type Target,
} from './parse-call.js';
import { cookieOf, credentialsOf, type Session, type Sessions } from './sessions.js';

export interface RecordedCall {
  method: string;
  /** Decoded, and without `/wapi/vX/`. */
  path: string;
  version: string;
  query: [name: string, value: string][];
  body: Json | undefined;
  /** Whom the call was made as, or claimed to be made as. */
  user: string | undefined;
  auth: 'basic' | 'cookie' | 'none';
  /** 0 until the call has been answered. */
  status: number;
}

export interface CallRecord {
  readonly calls: RecordedCall[];
  /** The most calls that were in progress at once. Set it to 0 to measure afresh. */
  peakConcurrency: number;
}

export interface WebServerOptions {
  readonly latencyMs?: number;
  /** Added for each member of a `/request` list. */
  readonly memberLatencyMs?: number;
  /** How many calls spend their latency side by side; the rest wait in turn. By default, all. */
  readonly workers?: number;
  readonly recordCalls?: boolean;
}

/** How long a write takes at least when allocation races, so that calls do overlap. */
const RACE_WINDOW_MS = 5;

/** Joins the pieces of text, and leaves the long lists between them as they are. */
function chunksOf(parts: Answer['parts']): Buffer[] {
  const chunks: Buffer[] = [];
  let text = '';
  for (const part of parts) {
    if (typeof part === 'string') text += part;
    else {
      chunks.push(Buffer.from(text), part);
      text = '';
    }
  }
  return [...chunks, Buffer.from(text)];
}

function sendReply(response: ServerResponse, reply: Answer | Refusal): void {
  const isRefusal = reply instanceof Refusal;
  const chunks = chunksOf(isRefusal ? [reply.body] : reply.parts);
  if (reply.status === 401)
    response.setHeader('WWW-Authenticate', 'Basic realm="InfoBlox ONE Platform"');
  response.writeHead(reply.status, {
    'Content-Type': isRefusal ? reply.contentType : 'application/json',
    'Content-Length': chunks.reduce((sum, chunk) => sum + chunk.length, 0),
  });
  response.cork();
  for (const chunk of chunks) response.write(chunk);
  response.end();
}

/** The web server in front of the grid. */
export class WebServer {
  private inProgress = 0;
  private readonly workers: Semaphore | undefined;

  constructor(
    private readonly grid: Grid,
    private readonly sessions: Sessions,
    private readonly record: CallRecord,
    private readonly options: WebServerOptions,
  ) {
    this.workers = options.workers === undefined ? undefined : new Semaphore(options.workers);
  }

  async handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const target = parseTarget(request.url ?? '/');
    const { path, query, version = '' } = target;
    const method = request.method ?? 'GET';
    const call: RecordedCall = {
      method,
      path,
      version,
      query,
      body: undefined,
      user: undefined,
      auth: 'none',
      status: 0,
    };
    if (this.options.recordCalls) this.record.calls.push(call);
    this.record.peakConcurrency = Math.max(this.record.peakConcurrency, ++this.inProgress);

    const reply = await this.dispatch(request, response, target, call).catch((error: unknown) =>
      error instanceof Refusal ? error : internalError(String(error)),
    );
    this.inProgress--;
    call.status = reply?.status ?? response.statusCode;
    if (reply && !response.headersSent) sendReply(response, reply);
  }

  /** Gives no reply where a file has been streamed instead. */
  private async dispatch(
    request: IncomingMessage,
    response: ServerResponse,
    target: Target,
    call: RecordedCall,
  ): Promise<Answer | undefined> {
    if (FILE_PATH.test(target.rawPath)) {
      this.authenticate(request, response, target, call);
      await transferFile(this.grid.context.files, target.rawPath, request, response);
      return undefined;
    }
    if (target.version === undefined) throw htmlRefusal(404, `${target.rawPath} was not found.`);

    const { store, behaviour } = this.grid.context;
    const arrivedAt = store.generation;
    const text = await readBody(request);
    const hasJson = text !== '' && isJson(request);
    if (hasJson) call.body = tryParseJson(text);
    const { session, isNew } = this.authenticate(request, response, target, call);
    if (hasJson && call.body === undefined)
      throw protoError('JSON Decoding: the body is not valid JSON');

    const members = Array.isArray(call.body) ? call.body.length : 0;
    const { latencyMs = 0, memberLatencyMs = 0 } = this.options;
    const least = behaviour.allocationRaces && call.method !== 'GET' ? RACE_WINDOW_MS : 0;
    const delay = Math.max(least, latencyMs + members * memberLatencyMs);
    if (delay > 0) await (this.workers?.runExclusive(() => sleep(delay)) ?? sleep(delay));

    if (target.path === 'logout' && call.method === 'POST') {
      this.grid.api(target.version);
      this.sessions.end(session);
      return { status: 200, parts: [] };
    }
    // A body that is not declared as JSON is taken for a form.
    const form = isJson(request) ? [] : [...new URLSearchParams(text)];
    const operation = operationOf(call.method, target.path, [...target.query, ...form]);
    const answer = this.grid.answer({
      version: target.version,
      operation,
      body: call.body,
      user: session.user,
      session: { id: session.id, isNew },
      arrivedAt,
    });
    if (operation.options._return_type !== 'json-pretty') return answer;
    return { ...answer, parts: [JSON.stringify(parseJson(answer.parts.join('')), null, 4)] };
  }

  private authenticate(
    request: IncomingMessage,
    response: ServerResponse,
    target: Target,
    call: RecordedCall,
  ): { session: Session; isNew: boolean } {
    const credentials = credentialsOf(request);
    call.user = credentials.basic?.name;
    if (credentials.cookie !== undefined) call.auth = 'cookie';
    if (credentials.basic) call.auth = 'basic';
    const login = this.sessions.authenticate(credentials, target.rawPath);
    call.user = login.session.user.name;
    call.auth = login.isNew ? 'basic' : 'cookie';
    if (login.isNew || this.grid.context.behaviour.slidingCookieExpiry) {
      response.setHeader('Set-Cookie', cookieOf(login.session));
    }
    return login;
  }
}
