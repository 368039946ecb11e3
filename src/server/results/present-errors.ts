import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import { FURTHER_ERRORS, MOST_ERRORS } from '../../graphql/error-limit.js';
import { ERROR_CODES, GatewayError, toError } from '../../wapi/gateway-error.js';
import { secretRedactor, type Redact } from '../errors/secret-redactor.js';
import { locationsOf } from '../execution/check-document.js';
import type { RequestState } from '../request-state.js';
import { withFilterAdvice } from './filter-advice.js';

/** Messages quote their input, which may be as long as the request. */
const LONGEST_MESSAGE = 2000;

/** Yoga's names for what we call BAD_USER_INPUT. */
const YOGA_CODES: readonly unknown[] = [
  'BAD_REQUEST',
  'GRAPHQL_PARSE_FAILED',
  'GRAPHQL_VALIDATION_FAILED',
  'OPERATION_RESOLUTION_FAILURE',
];

/** A subscription may fail for days on end, and its request keeps the codes until it is logged. */
const MOST_CODES_KEPT = 1000;

export interface PresentedErrors {
  readonly causes: readonly GatewayError[];
  readonly formatted: readonly GraphQLFormattedError[];
}

/** Gives each error of a request one of our codes, and a message that the caller may read. */
export class ErrorPresenter {
  private redactor: Redact | undefined;
  private masked: GatewayError | undefined;

  constructor(private readonly state: RequestState) {}

  present(all: readonly unknown[]): PresentedErrors {
    const errors = withinLimit(all);
    const { errorCodes } = this.state;
    // A fault in code tends to strike every row alike, and the log needs it once.
    const causes = errors.map((error) => knownCause(error) ?? (this.masked ??= this.mask(error)));
    if (errorCodes.length < MOST_CODES_KEPT) for (const { code } of causes) errorCodes.push(code);
    return { causes, formatted: causes.map((cause, index) => this.format(errors[index], cause)) };
  }

  private mask(error: unknown): GatewayError {
    const { id, logger, admitted } = this.state;
    const { name, message, stack = message } = toError(rootOf(error));
    const withoutPassword = secretRedactor({ known: [admitted?.caller.credentials.password] });
    logger.error(
      { requestId: id, type: name, stack: withoutPassword(this.redact(stack)) },
      'unexpected error',
    );
    return new GatewayError(
      'GRID_ERROR',
      `The gateway failed unexpectedly; its log has the cause under request ${id}.`,
    );
  }

  private format(error: unknown, { code, wapi, message }: GatewayError): GraphQLFormattedError {
    const clean = (text: string): string => shorten(this.redact(text));
    return {
      message: clean(message),
      ...(error instanceof GraphQLError &&
        error !== FURTHER_ERRORS && { locations: locationsOf(error), path: error.path }),
      extensions:
        ownExtensions(rootOf(error)) ??
        (wapi ? { code, wapi: { ...wapi, text: clean(wapi.text) } } : { code }),
    };
  }

  private redact(text: string): string {
    const { request, params } = this.state;
    const known = [request.headers.get('authorization')?.split(' ').at(-1)];
    return (this.redactor ??= secretRedactor({ known }, ...params))(text);
  }
}

function withinLimit(errors: readonly unknown[]): readonly unknown[] {
  const counted = rootOf(FURTHER_ERRORS);
  const own = errors.filter((error) => rootOf(error) !== counted).slice(0, MOST_ERRORS);
  return own.length === errors.length ? errors : [...own, FURTHER_ERRORS];
}

/** A user's plugin or field may throw a GraphQLError with a code of its own. */
function ownExtensions(root: unknown): Record<string, unknown> | undefined {
  if (!(root instanceof GraphQLError)) return undefined;
  const { code } = root.extensions;
  if (code === undefined || YOGA_CODES.includes(code)) return undefined;
  return Object.fromEntries(Object.entries(root.extensions).filter(([name]) => name !== 'http'));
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
  // Yoga wraps a thrown value that is no Error, and marks it so.
  if (!(root instanceof GraphQLError) || root.extensions.unexpected) return undefined;
  const isCallersFault = error.path === undefined || error.message.startsWith('Argument "');
  // What remains is graphql-js refusing to serialize a value that the grid sent.
  const otherwise = isCallersFault ? 'BAD_USER_INPUT' : 'GRID_ERROR';
  const code = ERROR_CODES.find((known) => known === root.extensions.code);
  return new GatewayError(code ?? otherwise, withFilterAdvice(error.message));
}
