import { HttpRefusal, limitExceeded, malformed } from '../errors/http-refusal.js';
import type { RequestHead } from '../exchange.js';
import type { RequestBody } from './request-body.js';
import type { GraphQLParams } from 'graphql-yoga';

/** What an HTML form can send is left out, as a second guard against other sites' pages. */
const ACCEPTED_TYPE = /^application\/(json|graphql|graphql\+json)\s*(?:[;,]|$)/i;

const decoder = new TextDecoder('utf-8', { fatal: true });

/** Unchecked, as those of Yoga's own parsers are, until `paramsResolver` has seen them. */
const parseParams: (text: string) => GraphQLParams = JSON.parse;

export async function readParams(
  { headers }: RequestHead,
  body: RequestBody,
  maxBytes: number,
): Promise<GraphQLParams> {
  const format = ACCEPTED_TYPE.exec(headers.get('content-type') ?? '')?.[1]?.toLowerCase();
  if (format === undefined) {
    const advice = 'Send the operation with "Content-Type: application/json".';
    throw new HttpRefusal(415, 'BAD_USER_INPUT', advice);
  }
  if (Number(headers.get('content-length')) > maxBytes) throw tooLarge(maxBytes);
  const bytes = await body.read(maxBytes).catch(() => {
    throw malformed('The body was cut short.');
  });
  if (bytes.length > maxBytes) throw tooLarge(maxBytes);

  const text = orRefuse(() => decoder.decode(bytes), 'The body is not UTF-8.');
  if (format === 'graphql') return { query: text };
  if (/^\s*\[/.test(text))
    throw malformed('Batching is not supported: send one operation with several fields.');
  if (!/^\s*\{/.test(text)) throw malformed('The body must be a JSON object with a "query".');
  return orRefuse(() => parseParams(text), 'The body is not valid JSON.');
}

/** The parser's own message is dropped, since it quotes the text. */
export function orRefuse<Result>(parse: () => Result, message: string): Result {
  try {
    return parse();
  } catch {
    throw malformed(message);
  }
}

function tooLarge(maxBytes: number): HttpRefusal {
  const { code, message } = limitExceeded('The body has more bytes', 'MAX_BODY_BYTES', maxBytes);
  return new HttpRefusal(413, code, message);
}
