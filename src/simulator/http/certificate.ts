import { X509Certificate } from 'node:crypto';

export interface Certificate {
  readonly pem: string;
  /** SHA-256, as upper-case hex with colons. */
  readonly fingerprint: string;
}

export async function makeCertificate(): Promise<{ certificate: Certificate; key: string }> {
  // Loaded on demand: it takes longer to load than the whole simulator takes to start.
  const { generate } = await import('selfsigned');
  const altNames = [
    { type: 2 as const, value: 'localhost' },
    { type: 7 as const, ip: '127.0.0.1' },
  ];
  const made = await generate([{ name: 'commonName', value: 'localhost' }], {
    keyType: 'ec',
    algorithm: 'sha256',
    extensions: [{ name: 'subjectAltName', altNames }],
  });
  const fingerprint = new X509Certificate(made.cert).fingerprint256;
  return { certificate: { pem: made.cert, fingerprint }, key: made.private };
}
