import type { ExecutionResult, FormattedExecutionResult } from 'graphql';
import { overloadOutcome, refusalOutcome, yogaOutcome } from '../errors/error-status.js';
import { HttpRefusal, type HeaderMap } from '../errors/http-refusal.js';
import { presentErrors } from '../errors/present-errors.js';
import type { Exchange, RequestHead } from '../exchange.js';
import { ConstantAnswer } from '../operations/constant-answers.js';
import { jsonBytes } from './json-bytes.js';

export interface Answer {
  readonly status: number;
  readonly headers: HeaderMap;
  readonly body: string | Buffer<ArrayBuffer>;
}

const JSON_TYPE = 'application/json; charset=utf-8';
const GRAPHQL_TYPE = 'application/graphql-response+json; charset=utf-8';

export function answerResult(result: ExecutionResult, exchange: Exchange): Answer {
  const headers: HeaderMap = { 'content-type': contentTypeFor(exchange.request) };
  if (result instanceof ConstantAnswer) return answerConstant(result, headers, exchange.request);
  const { data, errors } = result;
  if (!errors?.length) return { status: 200, headers, body: serialize({ data }, exchange) };
  if (data === undefined) return answerErrors(errors, exchange);

  const { causes, formatted } = presentErrors(errors, exchange);
  const outcome = overloadOutcome(causes, exchange);
  return {
    status: outcome?.status ?? 200,
    headers: { ...headers, ...outcome?.headers },
    body: serialize({ errors: formatted, data }, exchange),
  };
}

/** The answer to a request that was refused as a whole. */
export function answerErrors(errors: readonly unknown[], exchange: Exchange): Answer {
  const { causes, formatted } = presentErrors(errors, exchange);
  const [cause] = causes;
  const contentType = contentTypeFor(exchange.request);
  const marked = yogaOutcome(errors[0]);
  const outcome = marked ?? (cause ? refusalOutcome(cause, exchange) : { status: 500 });
  // By GraphQL over HTTP, clients of plain JSON expect a 200 for a fault in the document.
  const isInDocument =
    outcome.status === 400 &&
    !marked &&
    !(cause instanceof HttpRefusal) &&
    exchange.kind !== 'file';
  return {
    status: isInDocument && contentType === JSON_TYPE ? 200 : outcome.status,
    headers: { 'content-type': contentType, ...outcome.headers },
    body: serialize({ errors: formatted }, exchange),
  };
}

function answerConstant(answer: ConstantAnswer, headers: HeaderMap, request: RequestHead): Answer {
  if (!takesGzip(request) || answer.gzipped.length >= answer.plain.length) {
    return { status: 200, headers, body: answer.plain };
  }
  return { status: 200, headers: { ...headers, 'content-encoding': 'gzip' }, body: answer.gzipped };
}

export function takesGzip({ headers }: RequestHead): boolean {
  return /\bgzip\b(?!\s*;\s*q=0(?:\.0*)?\s*(?:,|$))/i.test(headers.get('accept-encoding') ?? '');
}

function contentTypeFor({ headers }: RequestHead): string {
  return headers.get('accept')?.includes('application/graphql-response+json')
    ? GRAPHQL_TYPE
    : JSON_TYPE;
}

/** Empties the data once it is written, for the reason that `LongLists` gives. */
function serialize(result: FormattedExecutionResult, { calls }: Exchange): Answer['body'] {
  const bytes = jsonBytes(calls ? { ...result, extensions: { wapiCalls: calls } } : result);
  for (const field in result.data) result.data[field] = null;
  return bytes;
}
