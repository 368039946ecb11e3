import type { WapiCall, WapiConnection } from '../connection.js';
import { MOST_CALLS_AT_ONCE, waitingTime } from './batch-sizer.js';
import { GridCosts, type LearntCosts } from './grid-costs.js';
import { type Read, toCall, toMember } from './read.js';

const MEMBERS = 96;
const SINGLE_READS = 3;
const ROUNDS = 2;

/**
 * Learns from 21 calls what a gateway learns from its traffic: `read` alone, in a batch, and in the
 * same batch split. Rejects when the grid refuses one of them.
 */
export async function measureCosts(connection: WapiConnection, read: Read): Promise<LearntCosts> {
  const time = async (calls: readonly WapiCall[]): Promise<number> => {
    const start = waitingTime();
    await Promise.all(calls.map((call) => connection.send(call)));
    return waitingTime() - start;
  };
  const splitInto = (calls: number): WapiCall[] => {
    const body = Array.from({ length: MEMBERS / calls }, () => toMember(read));
    const call: WapiCall = { method: 'POST', path: 'request', body, effect: 'read' };
    return Array.from({ length: calls }, () => call);
  };
  const costs = new GridCosts();
  const batch = { kind: read.wapiType, members: MEMBERS, calls: 1, largestCall: MEMBERS };
  for (let count = 0; count < SINGLE_READS; count++) costs.recordCall(await time([toCall(read)]));
  for (let round = 0; round < ROUNDS; round++) costs.recordUnsplit(batch, await time(splitInto(1)));
  for (let round = 0; round < ROUNDS; round++) {
    costs.recordSplit(batch, MOST_CALLS_AT_ONCE, await time(splitInto(MOST_CALLS_AT_ONCE)), true);
  }
  return costs.learnt;
}
