import type { CallTrace } from '../../../wapi/call-report.js';

export interface Result {
  readonly errors?: readonly { readonly message: string }[];
  readonly extensions?: { readonly wapiCalls?: readonly CallTrace[] };
}

export interface Reply {
  /** 0 when no answer came. */
  readonly status: number;
  readonly result: Result;
}

/** Sends one GraphQL request. Whatever goes wrong comes back as a result with an error. */
export async function post(params: object, headers: Headers): Promise<Reply> {
  headers.set('content-type', 'application/json');
  // With credentials, a browser meets a refused Basic login with a prompt of its own, and keeps
  // what is typed there. Other requests need them, for the cookie of a single sign-on proxy.
  const credentials = headers.get('authorization')?.startsWith('Basic ') ? 'omit' : 'same-origin';
  const body = JSON.stringify(params);
  let status = 0;
  try {
    const response = await fetch(location.pathname, { method: 'POST', headers, credentials, body });
    status = response.status;
    const result: unknown = await response.json();
    if (result instanceof Object) return { status, result };
  } catch {
    // Reported below, as is JSON of the wrong shape.
  }
  const cause = status === 0 ? 'No answer came' : `The answer (HTTP ${status}) is not GraphQL`;
  const message = `${cause}. If this was a mutation, check its outcome before you repeat it.`;
  return { status, result: { errors: [{ message }] } };
}
