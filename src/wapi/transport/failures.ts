import type { WapiCall } from '../connection.js';
import type { NoAnswerError } from './send-request.js';
import { GatewayError, type GatewayErrorDetails } from '../gateway-error.js';
import { ProxyError } from './proxy-tunnel.js';
import { CertificateError } from './tls-connector.js';

const CAUSES: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'the connection was refused',
  ECONNRESET: 'the connection was reset',
  EPIPE: 'the connection was reset',
  ENOTFOUND: 'its name does not resolve',
  EAI_AGAIN: 'its name does not resolve',
  EHOSTUNREACH: 'there is no route to it',
  ENETUNREACH: 'there is no route to it',
  ETIMEDOUT: 'the connection timed out',
  UND_ERR_CONNECT_TIMEOUT: 'the connection timed out',
  UND_ERR_SOCKET: 'the connection was closed',
  UND_ERR_RES_CONTENT_LENGTH_MISMATCH: 'the answer was cut short',
  UND_ERR_HEADERS_TIMEOUT: 'no answer came within WAPI_TIMEOUT_MS',
  UND_ERR_BODY_TIMEOUT: 'the answer did not end within WAPI_TIMEOUT_MS',
  UND_ERR_DESTROYED: 'the gateway is shutting down',
  ERR_SSL_WRONG_VERSION_NUMBER: 'that port does not speak HTTPS',
  ERR_SSL_PACKET_LENGTH_TOO_LONG: 'that port does not speak HTTPS',
};

export function describeCause(error: NodeJS.ErrnoException): string {
  if (error instanceof ProxyError) return `the proxy (WAPI_PROXY) ${describeProxyFault(error)}`;
  return CAUSES[error.code ?? ''] ?? `the connection failed (${error.code ?? error.name})`;
}

function describeProxyFault({ outcome }: ProxyError): string {
  if (outcome === 407) return 'wants a login, or refused the one in that setting';
  if (typeof outcome === 'number') return `would not connect to it (HTTP ${outcome})`;
  if (outcome.name === 'TimeoutError') return 'did not answer in time';
  return `could not be reached, as ${describeCause(outcome)}`;
}

export function noAnswer(error: NoAnswerError, effect: WapiCall['effect']): GatewayError {
  if (error.cause instanceof CertificateError) {
    return new GatewayError('GRID_UNAVAILABLE', error.message);
  }
  const cause = describeCause(error.cause);
  return effect === 'write' && error.mayHaveArrived
    ? outcomeUnknown(cause, { writeEnded: error.writeEnded })
    : new GatewayError('GRID_UNAVAILABLE', `The grid is unavailable: ${cause}.`);
}

export function outcomeUnknown(cause: string, details?: GatewayErrorDetails): GatewayError {
  return new GatewayError(
    'OUTCOME_UNKNOWN',
    `The write was sent, but ${cause}, so it may or may not have taken effect: read the object before you try again.`,
    details,
  );
}

export function hungUp(): GatewayError {
  return new GatewayError('GRID_UNAVAILABLE', 'The read was dropped, as its caller had hung up.');
}

export function shuttingDown(): GatewayError {
  return new GatewayError('GRID_UNAVAILABLE', 'The gateway is shutting down: nothing was sent.', {
    retryAfterSeconds: 1,
  });
}

export function overloaded(message: string, retryAfterSeconds = 1): GatewayError {
  return new GatewayError('LIMIT_EXCEEDED', message, { retryAfterSeconds });
}
