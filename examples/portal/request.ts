import type { TypedDocumentString } from './generated/graphql.js';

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
  const answer: { data: Data; errors?: { message: string }[] } = await response.json();
  if (answer.errors) throw new Error(answer.errors.map(({ message }) => message).join(' '));
  return answer.data;
}
