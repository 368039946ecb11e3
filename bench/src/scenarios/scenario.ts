import type { Lab } from '../processes/lab.js';
import type { Outcome } from '../report/outcome.js';

export interface Effort {
  readonly isQuick: boolean;
  readonly rounds: number;
  /** How long one sample of throughput lasts. */
  readonly burstMs: number;
  readonly soakMs: number;
}

export interface Setup {
  readonly lab: Lab;
  readonly effort: Effort;
  readonly snapshotFile: string;
}

export interface Scenario {
  readonly name: string;
  readonly title: string;
  readonly needsSnapshot?: boolean;
  run(setup: Setup): Promise<Outcome>;
}

export const GATEWAY = 'wapi-graphql';
/** What the grid is assumed to take over each call. */
export const CALL_MS = 50;
