import type { ExecutionResult, FormattedExecutionResult } from 'graphql';
import type { FetchAPI } from 'graphql-yoga';
import { accepts, type RequestState } from '../request-state.js';
import {
  GRAPHQL_RESPONSE_TYPE,
  overloadOutcome,
  refusalOutcome,
  type HttpOutcome,
} from './error-status.js';
import { ErrorPresenter } from './present-errors.js';

/** What execution gives: a whole result, an event, or a part that was deferred or streamed. */
export interface RawResult extends Omit<ExecutionResult, 'errors'> {
  readonly errors?: readonly unknown[] | undefined;
  readonly incremental?: readonly { readonly errors?: readonly unknown[] | undefined }[];
}

export interface PresentedResult {
  readonly body: FormattedExecutionResult;
  /** Left out where errors have no bearing on the status. */
  readonly outcome?: HttpOutcome | undefined;
}

/** A copy of the result as its caller may see it. The result itself may be in a plugin's cache. */
export function presentResult(
  result: RawResult,
  state: RequestState,
  presenter = new ErrorPresenter(state),
): PresentedResult {
  const { errors = [], incremental, ...rest } = result;
  const parts = incremental?.map((part) =>
    part.errors ? { ...part, errors: presenter.present(part.errors).formatted } : part,
  );
  const body = parts ? { incremental: parts, ...rest } : rest;
  if (errors.length === 0) return { body };
  const { causes, formatted } = presenter.present(errors);
  const [cause] = causes;
  return {
    body: { errors: formatted, ...body },
    outcome:
      cause && result.data === undefined
        ? refusalOutcome(errors[0], cause, state)
        : overloadOutcome(causes, state),
  };
}

/** `calls` are there only when the caller has asked to see them. */
export function withCalls(
  body: FormattedExecutionResult,
  calls: RequestState['calls'],
): FormattedExecutionResult {
  return calls ? { ...body, extensions: { ...body.extensions, wapiCalls: calls } } : body;
}

export function jsonTypeFor({ request }: RequestState): string {
  return accepts(request, GRAPHQL_RESPONSE_TYPE) ? GRAPHQL_RESPONSE_TYPE : 'application/json';
}

/** The response to a request that is refused before Yoga has a result for it. */
export function refusalResponse(error: unknown, state: RequestState, fetchAPI: FetchAPI): Response {
  const { body, outcome } = presentResult({ errors: [error] }, state);
  return new fetchAPI.Response(JSON.stringify(withCalls(body, state.calls)), {
    status: outcome?.status,
    headers: { 'content-type': `${jsonTypeFor(state)}; charset=utf-8`, ...outcome?.headers },
  });
}
