import type { Model } from '../../model/model.js';
import { checkTypePatterns } from '../../model/type-pattern.js';
import type { GatewayConfig, Logger } from '../options/gateway-options.js';
import { OptionsError } from '../options/options-error.js';
import { parseGrant, type Grant } from '../options/scopes.js';

/** More than a grid has types. Each that matches none costs a search for the type meant. */
const MOST_EXCLUSIONS = 500;

/**
 * The entries of a caller's scopes that have no effect, as sentences. A misspelt exclusion grants
 * what it was meant to deny, so it is a fault. A misspelt inclusion only grants too little.
 */
export function checkExclusions(
  grant: Grant,
  model: Model,
): { faults: string[]; warnings: string[] } {
  const exclusions = patternsOf(grant).filter((pattern) => pattern.startsWith('!'));
  if (exclusions.length > MOST_EXCLUSIONS) {
    return { faults: [`Scopes may exclude ${MOST_EXCLUSIONS} patterns at most.`], warnings: [] };
  }
  const { slips, unknown } = checkTypePatterns(exclusions.join(','), model.wapiTypes);
  return { faults: slips, warnings: unknown };
}

/** Checks the scopes that the settings hold. Those of a JWT are checked when it arrives. */
export function checkGivenScopes({ auth }: GatewayConfig, model: Model, logger: Logger): void {
  const holders = [
    ...(auth.mode === 'none' ? [{ option: 'AUTH_NONE_SCOPES', scopes: auth.scopes }] : []),
    ...(auth.mode === 'token' ? auth.tokens : []).map(({ name, scopes }) => ({
      option: `AUTH_TOKENS, the scopes of ${name}`,
      scopes,
    })),
  ];
  const faults = holders.flatMap(({ option, scopes }) => {
    const grant = parseGrant(scopes);
    const found = checkExclusions(grant, model);
    const inclusions = patternsOf(grant).filter((pattern) => !pattern.startsWith('!'));
    const { slips, unknown } = checkTypePatterns(inclusions.join(','), model.wapiTypes);
    for (const warning of [...found.warnings, ...slips, ...unknown]) {
      logger.warn({}, `${option}: ${warning}`);
    }
    return found.faults.map((problem) => ({ option, problem }));
  });
  if (faults.length > 0) throw new OptionsError(faults);
}

function patternsOf({ scopes }: Grant): string[] {
  return [...new Set(scopes.flatMap(({ patterns }) => patterns))];
}
