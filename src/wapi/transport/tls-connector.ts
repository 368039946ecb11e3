import { X509Certificate } from 'node:crypto';
import { TLSSocket } from 'node:tls';
import { buildConnector } from 'undici';
import { parseProxy } from '../address.js';
import type { ConnectorOptions } from '../options.js';
import { throughProxy } from './proxy-tunnel.js';

/** The grid's certificate is not one that the settings trust. Trying again will not help. */
export class CertificateError extends Error {
  override readonly name = 'CertificateError';
}

/** For faults that no issuer mends. */
const REMEDIES: Readonly<Record<string, string>> = {
  ERR_TLS_CERT_ALTNAME_INVALID:
    'use a name in WAPI_URL that the certificate lists (WAPI_CA_FILE alone does not help)',
  CERT_HAS_EXPIRED: 'renew it, or the issuer in WAPI_CA_FILE if that is what has expired',
};

/** Reads a SHA-256 fingerprint as browsers and OpenSSL print it, into the form that Node uses. */
export function parseFingerprint(text: string): string {
  const digits = text
    .trim()
    .replace(/^sha-?256(?: fingerprint)?\s*[=:]/i, '')
    .replaceAll(/[\s:]/g, '');
  if (!/^[0-9a-f]{64}$/i.test(digits)) {
    throw new Error('WAPI_CERT_FINGERPRINT must be a SHA-256 fingerprint of 64 hex digits.');
  }
  return digits.toUpperCase().replaceAll(/..(?!$)/g, '$&:');
}

/** Opens connections, and hands one over only once its certificate has passed. */
export function createConnector(
  options: ConnectorOptions,
  timeoutMs: number,
): buildConnector.connector {
  const pinned =
    options.fingerprint === undefined ? undefined : parseFingerprint(options.fingerprint);
  if (options.ca !== undefined) checkPem(options.ca);
  const direct = buildConnector({
    ca: options.ca,
    // Or else an issuer that is not itself a root would be trusted only together with its root.
    allowPartialTrustChain: options.ca !== undefined,
    timeout: timeoutMs,
    // Node's own refusal would close the socket before the fingerprint could be read for the error.
    rejectUnauthorized: false,
    // A resumed session shows no certificate, so there would be nothing to check.
    maxCachedSessions: 0,
  });
  const connect =
    options.proxy === undefined
      ? direct
      : throughProxy(direct, parseProxy(options.proxy), timeoutMs);

  function findFault(socket: TLSSocket): string | undefined {
    const presented = socket.getPeerX509Certificate()?.fingerprint256 ?? 'missing';
    if (pinned !== undefined) {
      return presented === pinned
        ? undefined
        : `The grid's certificate has the SHA-256 fingerprint ${presented}, which is not the one in WAPI_CERT_FINGERPRINT: if the certificate was replaced, update that setting, or use WAPI_CA_FILE (or, in a lab, WAPI_INSECURE) in its place.`;
    }
    if (socket.authorized || options.insecure === true) return undefined;
    const reason = String(socket.authorizationError);
    const remedy = REMEDIES[reason] ?? 'name its issuer in WAPI_CA_FILE';
    return `The grid's certificate is not trusted (${reason}): if its SHA-256 fingerprint ${presented} is the right one, put that in WAPI_CERT_FINGERPRINT, or ${remedy}, or, in a lab, set WAPI_INSECURE=true.`;
  }

  return (target, callback) => {
    connect(target, (...outcome) => {
      const [, socket] = outcome;
      const fault = socket instanceof TLSSocket ? findFault(socket) : undefined;
      if (fault === undefined) {
        callback(...outcome);
      } else {
        socket?.destroy();
        callback(new CertificateError(fault), null);
      }
    });
  };
}

function checkPem(text: string): void {
  try {
    new X509Certificate(text);
  } catch {
    throw new Error('WAPI_CA_FILE holds no certificate in PEM form ("BEGIN CERTIFICATE").');
  }
}
