import { figure } from './format.js';

export interface Check {
  readonly measure: string;
  readonly target: string;
  readonly measured: string;
  readonly isMet: boolean;
  /** It counts things and not time, so it must hold in a quick run too. */
  readonly isCount?: boolean;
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

export function none(measure: string, count: number): Check {
  return { measure, target: 'none', measured: String(count), isMet: count === 0, isCount: true };
}

export function some(measure: string, count: number): Check {
  return { measure, target: 'some', measured: String(count), isMet: count > 0, isCount: true };
}

export function atLeast(measure: string, value: number, limit: number): Check {
  return { measure, target: `at least ${limit}`, measured: figure(value), isMet: value >= limit };
}
