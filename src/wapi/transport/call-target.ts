import type { WapiCall } from '../connection.js';
import { badInput } from '../gateway-error.js';

/** The path and query of a call, encoded so that the grid reads each name and value as given. */
export function callTarget(version: string, { path, query = [] }: WapiCall): string {
  let target = `/wapi/v${version}/${path}`;
  let separator = '?';
  for (const [name, value] of query) {
    target += `${separator}${encode(name)}=${encode(value)}`;
    separator = '&';
  }
  return target;
}

function encode(text: string): string {
  if (!text.isWellFormed()) {
    throw badInput('A search holds half of a Unicode surrogate pair, which no URL can carry.');
  }
  return encodeURIComponent(text);
}
