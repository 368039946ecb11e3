import { createClient, NetworkError } from 'graphql-sse';
import type { TypedDocumentString } from './generated/graphql.js';

const RETRY_MS = 3000;

interface Errors {
  errors?: readonly { message: string }[];
}

const messageOf = ({ errors = [] }: Errors): string =>
  errors.map(({ message }) => message).join(' ');

/** Runs an operation. The document's type decides those of the variables and the result. */
export async function request<Data, Variables>(
  query: TypedDocumentString<Data, Variables>,
  variables: NoInfer<Variables>,
): Promise<Data> {
  const response = await fetch('graphql', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query, variables }),
  });
  const result: Errors & { data: Data } = await response.json();
  if (result.errors) throw new Error(messageOf(result));
  return result.data;
}

const events = createClient({ url: 'graphql', retryAttempts: 0 });

/** Follows a subscription until the function that it gives is called. */
export function follow<Data, Variables extends Record<string, unknown>>(
  query: TypedDocumentString<Data, Variables>,
  variables: NoInfer<Variables>,
  on: { data(data: Data): void; fault(message: string): void },
): () => void {
  let isWanted = true;
  let leave = (): void => {};
  // A gateway that restarts or reloads its schema completes the stream, so it is opened again.
  const retry = (): void => void setTimeout(open, RETRY_MS);
  function open(): void {
    if (!isWanted) return;
    leave = events.subscribe<Data>(
      { query: query.toString(), variables },
      {
        next: (result) =>
          result.errors ? on.fault(messageOf(result)) : result.data && on.data(result.data),
        complete: retry,
        async error(error) {
          const response = error instanceof NetworkError ? error.response : undefined;
          const refusal: Errors = (await response?.json().catch(() => undefined)) ?? {};
          if (isWanted) on.fault(messageOf(refusal) || 'The connection to the gateway was lost.');
          // A refused login is not tried again, since the grid would lock it out.
          if (response?.status !== 401) retry();
        },
      },
    );
  }
  open();
  return () => {
    isWanted = false;
    leave();
  };
}
