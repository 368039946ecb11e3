import type { ErrorCode, WapiRefusal } from '../gateway-error.js';

type Rule = readonly [text: RegExp, code: ErrorCode];

// These are anchored, since a refusal may quote a caller's text further on.
const BY_OPENING: readonly Rule[] = [
  [/^Result set too large/, 'LIMIT_EXCEEDED'],
  [/^Cannot find \d+ available IP/i, 'EXHAUSTED'],
  [/^Can ?not find requested number of networks/, 'EXHAUSTED'],
  [/^The network \S+ will overlap/, 'CONFLICT'],
  [/^(?:Write |Read )?(?:permission|access)\b.*\b(?:denied|required)/i, 'FORBIDDEN'],
  [/^\S+ has no member |^No response from /, 'GRID_ERROR'],
];

// The grid files all of these under `Conflict`, though most conflict with nothing.
const DATA_ERRORS: readonly Rule[] = [
  [/^[^'"]*\bRR name .* does not comply with policy/s, 'BAD_USER_INPUT'],
  [/already exists|^Duplicate /, 'CONFLICT'],
  [/\bsuperusers?\b|permission denied|\b(?:no|not have|insufficient) permission/i, 'FORBIDDEN'],
  [/A parent was not found|^Cannot find the parent network/, 'BAD_USER_INPUT'],
  [/does not support scheduling|does not comply with policy/, 'BAD_USER_INPUT'],
];

/** The code for an error that came as WAPI's own JSON. */
export function refusalCode({ status, code = '', text }: WapiRefusal): ErrorCode {
  if (status === 403) return 'FORBIDDEN';
  const rules = code === 'Client.Ibap.Proto' ? BY_OPENING : [...BY_OPENING, ...DATA_ERRORS];
  if (status === 404) return firstMatch(BY_OPENING, text) ?? 'NOT_FOUND';
  return firstMatch(rules, text) ?? codeOfFamily(status, code);
}

function firstMatch(rules: readonly Rule[], text: string): ErrorCode | undefined {
  return rules.find(([pattern]) => pattern.test(text))?.[1];
}

function codeOfFamily(status: number, family: string): ErrorCode {
  if (family.endsWith('.NotFound')) return 'NOT_FOUND';
  if (family.endsWith('.Conflict')) return 'CONFLICT';
  return status === 400 && !family.startsWith('Server') ? 'BAD_USER_INPUT' : 'GRID_ERROR';
}
