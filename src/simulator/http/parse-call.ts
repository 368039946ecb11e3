import type { IncomingMessage } from 'node:http';
import type { Call } from '../grid.js';
import { parseJson, show, type Json, type JsonObject } from '../json.js';

export interface Target {
  readonly rawPath: string;
  /** Unset for a path outside `/wapi/`. */
  readonly version: string | undefined;
  /** Decoded, and without `/wapi/vX/`. */
  readonly path: string;
  readonly query: [name: string, value: string][];
}

function decodeLeniently(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Splits by hand: `URL` would resolve the `..` and `//` that a ref's name may hold. */
export function parseTarget(url: string): Target {
  const [, rawPath = '', search = ''] = /^([^?]*)\??(.*)$/s.exec(url) ?? [];
  const [, version, rest = rawPath.slice(1)] = /^\/wapi\/v?([^/]*)\/?(.*)$/s.exec(rawPath) ?? [];
  return { rawPath, version, path: decodeLeniently(rest), query: [...new URLSearchParams(search)] };
}

export function readBody(request: IncomingMessage): Promise<string> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    request.on('data', (chunk: Buffer) => chunks.push(chunk));
    request.on('end', () => resolve(Buffer.concat(chunks).toString()));
    request.on('error', reject);
  });
}

export function isJson({ headers }: IncomingMessage): boolean {
  return headers['content-type']?.includes('json') ?? false;
}

export function tryParseJson(text: string): Json | undefined {
  try {
    return parseJson(text);
  } catch {
    return undefined;
  }
}

export function operationOf(
  httpMethod: string,
  object: string,
  pairs: readonly [string, string][],
): Call['operation'] {
  const { _method: method = httpMethod, ...options }: JsonObject = Object.fromEntries(
    pairs
      .filter(([name]) => name.startsWith('_'))
      // A `+` that was not encoded has been decoded as a space.
      .map(([name, value]) => [name.replace(/ $/, '+'), value]),
  );
  const others = pairs.filter(([name]) => !name.startsWith('_'));
  return { method: show(method), object, options, arguments: others };
}
