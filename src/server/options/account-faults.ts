import { z } from 'zod';
import { splitScopes } from './scopes.js';
import type { OptionFault } from './options-error.js';
import { wapiOptions } from './wapi-options.js';

/** Apart from the rest, so that a missing account is reported beside any other fault. */
const accountNeeds = z.object({
  wapi: z.object({ username: z.unknown().optional(), password: z.unknown().optional() }),
  auth: z.object({ mode: z.unknown() }).default({ mode: 'grid' }),
  snapshot: z.unknown().optional(),
});

/** The grid accounts that these options need and lack. */
export function accountFaults(options: unknown): OptionFault[] {
  return [...serviceAccountFaults(options), ...unknownAccountFaults(options)];
}

function serviceAccountFaults(options: unknown): OptionFault[] {
  const { data } = accountNeeds.safeParse(options);
  if (!data || (data.auth.mode === 'grid' && data.snapshot !== undefined)) return [];
  const use = data.snapshot === undefined ? "reads the grid's schema" : "does the callers' work";
  return (['username', 'password'] as const)
    .filter((name) => data.wapi[name] === undefined)
    .map((name) => ({
      option: `wapi.${name}`,
      problem: `is required: the service account ${use}.`,
    }));
}

const scopeList = z.array(z.string()).default([]);
const accountUses = z.object({
  wapi: z.object({ accounts: wapiOptions.shape.accounts }),
  auth: z.discriminatedUnion('mode', [
    z.object({ mode: z.literal('none'), scopes: scopeList }),
    z.object({ mode: z.literal('token'), tokens: z.array(z.object({ scopes: scopeList })) }),
  ]),
});

function unknownAccountFaults(options: unknown): OptionFault[] {
  const { data } = accountUses.safeParse(options);
  if (!data) return [];
  const { auth, wapi } = data;
  const known = (wapi.accounts ?? []).map(({ name }) => `as:${name}`);
  const uses =
    auth.mode === 'none'
      ? [{ option: 'auth.scopes', scopes: auth.scopes }]
      : auth.tokens.map(({ scopes }, index) => ({ option: `auth.tokens.${index}`, scopes }));
  return uses.flatMap(({ option, scopes }) =>
    scopes
      .flatMap(splitScopes)
      .filter((scope) => /^as:./i.test(scope) && !known.includes(scope.toLowerCase()))
      .map((scope) => ({ option, problem: `has "${scope}", which WAPI_ACCOUNTS does not list.` })),
  );
}
