import type { HttpMethod, WapiCall } from './connection.js';
import type { ErrorCode } from './gateway-error.js';
import { isJsonList, isJsonObject, type Json } from './json.js';

/** One finished `send`. Its call may hold secrets: show `traceOf(report)` instead. */
export interface CallReport {
  readonly call: WapiCall;
  /** In milliseconds since the epoch. */
  readonly startedAt: number;
  /** With the time spent in the queue and on retries. */
  readonly durationMs: number;
  /** The size of a `/request`, or 1. */
  readonly members: number;
  readonly outcome: 'OK' | ErrorCode;
}

export interface CallTrace {
  readonly method: HttpMethod;
  readonly path: string;
  readonly arguments: readonly string[];
  readonly body?: Json;
  readonly members: number;
  readonly durationMs: number;
  readonly outcome: CallReport['outcome'];
}

const HIDDEN = '…';

export function countMembers({ path, body }: WapiCall): number {
  return path === 'request' && isJsonList(body) ? body.length : 1;
}

/** What a call asked for. Of the data that it wrote, only the names of the fields are kept. */
export function traceOf({ call, members, durationMs, outcome }: CallReport): CallTrace {
  const { method, path, query = [], body } = call;
  return {
    method,
    path,
    arguments: query.map(([name, value]) => `${name}=${value}`),
    ...(body !== undefined && { body: path === 'request' ? maskMembers(body) : maskValues(body) }),
    members,
    durationMs: Math.round(durationMs),
    outcome,
  };
}

function maskMembers(member: Json): Json {
  if (isJsonList(member)) return member.map(maskMembers);
  if (!isJsonObject(member) || member.method === 'GET' || member.data === undefined) return member;
  return { ...member, data: maskValues(member.data) };
}

function maskValues(data: Json): Json {
  if (!isJsonObject(data)) return HIDDEN;
  return Object.fromEntries(Object.keys(data).map((name) => [name, HIDDEN]));
}
