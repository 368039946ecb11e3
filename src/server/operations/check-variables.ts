import type { Limits } from '../options/limits.js';
import { tooDeep } from './check-document-limits.js';

/** Each error quotes the object at fault, which may be as long as the request. */
export const MOST_VARIABLE_ERRORS = 10;

export function checkVariableDepth(variables: Record<string, unknown>, limits: Limits): void {
  if (isDeeperThan(variables, limits.maxDepth + 1)) throw tooDeep(limits);
}

function isDeeperThan(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((member) => isDeeperThan(member, levels - 1));
}
