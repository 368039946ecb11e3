import { rowsIn, toCall, toMember, type Read } from '../../wapi/batching/read.js';
import type { SessionConnection } from '../../wapi/session-connection.js';
import { isJsonList, type JsonObject } from '../../wapi/json.js';
import { refIn } from '../../wapi/ref.js';

/** One thing that the gateway takes for granted, and that a read can test. */
export interface Check {
  readonly assumption: string;
  /** `fail` where answers would be wrong or missing; `warn` where the gateway gets by. */
  readonly severity: 'warn' | 'fail';
  /** What follows when it does not hold, and what to do about it. */
  readonly advice: string;
  /** Resolves to whether it holds. A refusal by the grid means that it does not. */
  test(connection: SessionConnection): Promise<boolean>;
}

/** The grid lacks what a check needs, which says nothing about the assumption. */
export class Untestable extends Error {}

export async function readAlone(
  connection: SessionConnection,
  read: Read,
): Promise<readonly JsonObject[]> {
  return rowsIn(await connection.send(toCall(read)));
}

export async function readInBatch(
  connection: SessionConnection,
  reads: readonly Read[],
): Promise<(readonly JsonObject[])[]> {
  const body = reads.map((read) => toMember(read));
  const answer = await connection.send({ method: 'POST', path: 'request', body, effect: 'read' });
  return isJsonList(answer) ? answer.map(rowsIn) : [];
}

export function haveSameRefs(left: readonly JsonObject[], right: readonly JsonObject[]): boolean {
  return left.map(refIn).join('\n') === right.map(refIn).join('\n');
}
