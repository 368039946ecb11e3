import type { ExecutionResult } from 'graphql';
import {
  isAsyncIterable,
  processRegularResult,
  type GraphQLHTTPExtensions,
  type Plugin,
} from 'graphql-yoga';
import { runInTurns, type Pausable } from '../../model/pausable.js';
import { serializedOf } from '../execution/introspection.js';
import { isLarge, serializing } from '../execution/large-json.js';
import { takesGzip, type RequestState } from '../request-state.js';

type ResultProcessor = NonNullable<
  Parameters<NonNullable<Plugin['onResultProcess']>>[0]['resultProcessor']
>;

/** Yoga's processor for JSON, but for the results that are too large to write in one go. */
export function jsonProcessor({ request }: RequestState): ResultProcessor {
  return (result, fetchAPI, type) => {
    if (isAsyncIterable(result)) return processRegularResult(result, fetchAPI, type);
    const respond = (bytes: Buffer<ArrayBuffer>, more?: Record<string, string>): Response => {
      const { status, headers } = (Array.isArray(result) ? undefined : httpOf(result)) ?? {};
      const contentType = { 'content-type': `${type}; charset=utf-8` };
      return new fetchAPI.Response(bytes, {
        status,
        headers: { ...contentType, ...headers, ...more },
      });
    };

    const kept = Array.isArray(result) ? undefined : serializedOf(result);
    if (kept) {
      const isPacked = takesGzip(request) && kept.gzipped.length < kept.plain.length;
      return isPacked ? respond(kept.gzipped, { 'content-encoding': 'gzip' }) : respond(kept.plain);
    }
    if (Array.isArray(result)) return runInTurns(serializingBatch(result)).then(respond);
    if (result.stringify || !isLarge(result)) return processRegularResult(result, fetchAPI, type);
    return runInTurns(serializing(withoutHttp(result))).then(respond);
  };
}

function* serializingBatch(results: readonly ExecutionResult[]): Pausable<Buffer<ArrayBuffer>> {
  const chunks: Buffer[] = [];
  for (const result of results) {
    const bytes = serializedOf(result)?.plain ?? (yield* serializing(withoutHttp(result)));
    chunks.push(Buffer.from(chunks.length === 0 ? '[' : ','), bytes);
  }
  return Buffer.concat([...chunks, Buffer.from(']')]);
}

/** By Yoga's convention `extensions.http` holds the status and headers, and is not sent. */
export function httpOf(result: {
  readonly extensions?: { readonly http?: GraphQLHTTPExtensions };
}): GraphQLHTTPExtensions | undefined {
  return result.extensions?.http;
}

function withoutHttp(result: ExecutionResult): ExecutionResult {
  const shown = Object.entries(result.extensions ?? {}).filter(([name]) => name !== 'http');
  return { ...result, extensions: shown.length > 0 ? Object.fromEntries(shown) : undefined };
}
