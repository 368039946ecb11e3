import type { GraphQLParams } from 'graphql-yoga';
import { HttpRefusal, limitExceeded } from '../errors/http-refusal.js';
import type { RequestHead } from '../exchange.js';

/** A body that is still to come, or what the user's own middleware has made of it. */
export interface Body {
  readonly chunks: AsyncIterable<Uint8Array> | null;
  readonly parsed?: unknown;
}

/** What an HTML form can send is left out, as a second guard against other sites' pages. */
const ACCEPTED_TYPE = /^application\/(json|graphql|graphql\+json)\s*(?:[;,]|$)/i;

const decoder = new TextDecoder('utf-8', { fatal: true });

/** Yoga checks the parameters afterwards, as it does those of its own parsers. */
const parseParams: (text: string) => GraphQLParams = JSON.parse;

export async function readParams(
  { headers }: RequestHead,
  body: Body,
  maxBytes: number,
): Promise<GraphQLParams> {
  const format = ACCEPTED_TYPE.exec(headers.get('content-type') ?? '')?.[1]?.toLowerCase();
  if (format === undefined) {
    const advice = 'Send the operation with "Content-Type: application/json".';
    throw new HttpRefusal(415, 'BAD_USER_INPUT', advice);
  }
  if (Number(headers.get('content-length')) > maxBytes) throw tooLarge(maxBytes);
  const bytes = body.parsed === undefined ? await collect(body, maxBytes) : bytesOf(body.parsed);
  if (bytes.length > maxBytes) throw tooLarge(maxBytes);

  const text = orRefuse(() => decoder.decode(bytes), 'The body is not UTF-8.');
  if (format === 'graphql') return { query: text };
  if (!/^\s*[{[]/.test(text)) throw malformed('The body must be a JSON object with a "query".');
  return orRefuse(() => parseParams(text), 'The body is not valid JSON.');
}

async function collect({ chunks }: Body, maxBytes: number): Promise<Buffer> {
  const read: Uint8Array[] = [];
  let size = 0;
  try {
    for await (const chunk of chunks ?? []) {
      read.push(chunk);
      size += chunk.length;
      if (size > maxBytes) break;
    }
  } catch {
    throw malformed('The body was cut short.');
  }
  return Buffer.concat(read, size);
}

function bytesOf(parsed: unknown): Uint8Array {
  if (parsed instanceof Uint8Array) return parsed;
  return Buffer.from(typeof parsed === 'string' ? parsed : JSON.stringify(parsed));
}

/** The parser's own message is dropped, since it quotes the text. */
export function orRefuse<Result>(parse: () => Result, message: string): Result {
  try {
    return parse();
  } catch {
    throw malformed(message);
  }
}

function malformed(message: string): HttpRefusal {
  return new HttpRefusal(400, 'BAD_USER_INPUT', message);
}

function tooLarge(maxBytes: number): HttpRefusal {
  const { code, message } = limitExceeded('The body has more bytes', 'MAX_BODY_BYTES', maxBytes);
  return new HttpRefusal(413, code, message);
}
