import type { CallTrace } from '../../../wapi/call-report.js';

export interface Result {
  readonly errors?: readonly { readonly message: string }[];
  /** Set on the parts of a result with `@defer` or `@stream`. */
  readonly hasNext?: boolean;
  readonly extensions?: { readonly wapiCalls?: readonly CallTrace[] };
}

export interface Reply {
  /** 0 when no answer came. */
  readonly status: number;
  readonly result: Result;
  /** In place of `result`, for a subscription or a result that comes in parts. */
  readonly events?: ReadableStream<BufferSource> | undefined;
}

/** Sends one GraphQL request. Whatever goes wrong comes back as a result with an error. */
export async function post(params: object, headers: Headers): Promise<Reply> {
  headers.set('content-type', 'application/json');
  headers.set('accept', 'application/json, text/event-stream');
  // With credentials, a browser meets a refused Basic login with a prompt of its own, and keeps
  // what is typed there. Other requests need them, for the cookie of a single sign-on proxy.
  const credentials = headers.get('authorization')?.startsWith('Basic ') ? 'omit' : 'same-origin';
  const body = JSON.stringify(params);
  let status = 0;
  try {
    const response = await fetch(location.pathname, { method: 'POST', headers, credentials, body });
    status = response.status;
    if (response.body && response.headers.get('content-type') === 'text/event-stream') {
      return { status, result: {}, events: response.body };
    }
    const result: unknown = await response.json();
    if (result instanceof Object) return { status, result };
  } catch {
    // Reported below, as is JSON of the wrong shape.
  }
  const cause = status === 0 ? 'No answer came' : `The answer (HTTP ${status}) is not GraphQL`;
  const message = `${cause}. If this was a mutation, check its outcome before you repeat it.`;
  return { status, result: { errors: [{ message }] } };
}

/** The results in a stream of server-sent events, each as `show` turns it. Returning hangs up. */
export function resultsOf(
  events: ReadableStream<BufferSource>,
  show: (result: Result) => Result,
): AsyncIterableIterator<Result> {
  const reader = events.pipeThrough(new TextDecoderStream()).getReader();
  const parse: (text: string) => Result = JSON.parse;
  async function* read(): AsyncGenerator<Result> {
    let unfinished = '';
    try {
      for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
        const lines = chunk.value.split('\n');
        lines[0] = unfinished + (lines[0] ?? '');
        unfinished = lines.pop() ?? '';
        for (const line of lines) if (line.startsWith('data: {')) yield show(parse(line.slice(6)));
      }
    } catch {
      yield { errors: [{ message: 'The connection broke off; run the operation again.' }] };
    }
  }
  const results = read();
  return {
    next: () => results.next(),
    // A generator's own `return` would wait for the next event.
    return: () => reader.cancel().then(() => results.return(undefined)),
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
