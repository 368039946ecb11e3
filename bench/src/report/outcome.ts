import { figure } from './format.js';

export interface Check {
  readonly measure: string;
  readonly target: string;
  readonly measured: string;
  readonly isMet: boolean;
}

export interface Bar {
  readonly label: string;
  readonly value: number;
  readonly isGateway: boolean;
}

export interface Outcome {
  readonly table: readonly (readonly string[])[];
  readonly checks: readonly Check[];
  /** A panel of the chart. */
  readonly panel?: { readonly unit: string; readonly bars: readonly Bar[] };
}

export function atMost(measure: string, value: number, limit: number, unit = ''): Check {
  const measured = figure(value) + unit;
  return { measure, target: `at most ${limit}${unit}`, measured, isMet: value <= limit };
}

export function atLeast(measure: string, value: number, limit: number): Check {
  return { measure, target: `at least ${limit}`, measured: figure(value), isMet: value >= limit };
}
