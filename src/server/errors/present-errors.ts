import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import { GatewayError, toError } from '../../wapi/gateway-error.js';
import type { Exchange } from '../exchange.js';
import { secretRedactor, type Redact } from './secret-redactor.js';

/** Messages quote their input, which may be as long as the request. */
const LONGEST_MESSAGE = 2000;

export interface PresentedErrors {
  readonly causes: readonly GatewayError[];
  readonly formatted: readonly GraphQLFormattedError[];
}

/** Gives each error one of our codes and a message that the caller may read. */
export function presentErrors(errors: readonly unknown[], exchange: Exchange): PresentedErrors {
  const { params } = exchange;
  const password = exchange.admitted?.caller.credentials.password;
  const redact = secretRedactor({
    known: [exchange.request.headers.get('authorization')?.split(' ').at(-1)],
    query: params?.query,
    variables: params?.variables,
  });
  let masked: GatewayError | undefined;
  const mask = (error: unknown): GatewayError => {
    const { name, message, stack = message } = toError(error);
    const text = secretRedactor({ known: [password] })(redact(stack));
    exchange.logger.error({ requestId: exchange.id, type: name, stack: text }, 'unexpected error');
    return new GatewayError(
      'GRID_ERROR',
      `The gateway failed unexpectedly; its log has the cause under request ${exchange.id}.`,
    );
  };
  // A fault in code tends to strike every row alike, and the log needs it once.
  const causes = errors.map((error) => knownCause(error) ?? (masked ??= mask(rootOf(error))));
  exchange.errorCodes = causes.map(({ code }) => code);
  return { causes, formatted: causes.map((cause, index) => format(errors[index], cause, redact)) };
}

function format(error: unknown, cause: GatewayError, redact: Redact): GraphQLFormattedError {
  const clean = (text: string): string => shorten(redact(text));
  const { code, wapi } = cause;
  return {
    message: clean(cause.message),
    ...(error instanceof GraphQLError && { locations: error.locations, path: error.path }),
    extensions: wapi ? { code, wapi: { ...wapi, text: clean(wapi.text) } } : { code },
  };
}

function shorten(text: string): string {
  const half = LONGEST_MESSAGE / 2;
  return text.length > LONGEST_MESSAGE ? `${text.slice(0, half)} … ${text.slice(-half)}` : text;
}

function rootOf(error: unknown): unknown {
  return error instanceof GraphQLError && error.originalError ? rootOf(error.originalError) : error;
}

function knownCause(error: unknown): GatewayError | undefined {
  const root = rootOf(error);
  if (!(error instanceof GraphQLError)) return root instanceof GatewayError ? root : undefined;
  // Without a path, the document or its variables were refused before anything ran.
  if (root instanceof GatewayError) {
    const addsContext = error.path === undefined && error.message !== root.message;
    return addsContext ? new GatewayError(root.code, error.message) : root;
  }
  if (!(root instanceof GraphQLError)) return undefined;
  const isCallersFault = error.path === undefined || error.message.startsWith('Argument "');
  // What remains is graphql-js refusing to serialize a value that the grid sent.
  return new GatewayError(isCallersFault ? 'BAD_USER_INPUT' : 'GRID_ERROR', error.message);
}
