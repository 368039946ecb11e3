import { HttpRefusal, limitExceeded, malformed } from '../errors/http-refusal.js';
import type { RequestState } from '../request-state.js';
import { onRoutes, type GatewayPlugin } from './gateway-plugin.js';

/** What an HTML form can send is left out, as a second guard against other sites' pages. */
const ACCEPTED_TYPE = /^application\/(json|graphql|graphql\+json)\s*(?:[;,]|$)/i;

const decoder = new TextDecoder('utf-8', { fatal: true });

/**
 * Hands Yoga's parsers a body that is whole, bounded and UTF-8. Yoga's own limit drops the
 * connection before its refusal can be read, and its parsers put U+FFFD in place of a bad byte,
 * which would then be written to the grid.
 */
export function useBodyChecks(maxBytes: number): GatewayPlugin {
  return {
    ...onRoutes(
      (route) => route === 'graphql',
      async (event) => {
        const { request, fetchAPI } = event;
        const { state } = event.serverContext;
        if (request.method !== 'POST') return undefined;
        const type = acceptedType(state);
        const body = await readText(state, maxBytes);
        state.bodyLength = body.length;
        state.bodyReadAt = performance.now();
        if (type !== 'application/graphql' && !/^\s*[{[]/.test(body)) throw notAnObject();
        const headers = withType(request.headers, type, fetchAPI.Headers);
        const init = { method: 'POST', headers, body, signal: state.signal };
        event.setRequest(new fetchAPI.Request(request.url, init));
        return undefined;
      },
    ),

    onRequestParse({ request, requestParser, setRequestParser }) {
      if (!requestParser) return;
      setRequestParser(async (whole) => {
        try {
          return await requestParser(whole);
        } catch {
          // The parser's own message is dropped, since it quotes the text.
          throw malformed(
            request.method === 'POST'
              ? 'The body is not valid JSON.'
              : 'In the URL, "variables" and "extensions" must be JSON.',
          );
        }
      });
    },
  };
}

export function notAnObject(): HttpRefusal {
  return malformed('The body must be a JSON object with a "query".');
}

function acceptedType({ body }: RequestState): string {
  const format = ACCEPTED_TYPE.exec(body.contentType)?.[1];
  if (format !== undefined) return `application/${format.toLowerCase()}`;
  const advice = 'Send the operation with "Content-Type: application/json".';
  throw new HttpRefusal(415, 'BAD_USER_INPUT', advice);
}

/** Yoga knows a type only by its usual spelling. The caller's own headers are left as they are. */
function withType(headers: Headers, type: string, Copy: typeof Headers): Headers {
  if (headers.get('content-type') === type && headers.has('content-length')) return headers;
  const copy = new Copy(Object.fromEntries(headers));
  copy.set('content-type', type);
  return copy;
}

async function readText({ request, body }: RequestState, maxBytes: number): Promise<string> {
  if (Number(request.headers.get('content-length')) > maxBytes) throw tooLarge(maxBytes);
  const bytes = await body.read(maxBytes).catch(() => {
    throw malformed('The body was cut short.');
  });
  if (bytes.length > maxBytes) throw tooLarge(maxBytes);
  try {
    return decoder.decode(bytes);
  } catch {
    throw malformed('The body is not UTF-8.');
  }
}

function tooLarge(maxBytes: number): HttpRefusal {
  const { code, message } = limitExceeded('The body has more bytes', 'MAX_BODY_BYTES', maxBytes);
  return new HttpRefusal(413, code, message);
}
