import { X509Certificate } from 'node:crypto';
import { generate } from 'selfsigned';

interface Subject {
  /** Makes it a server's certificate. Without it, it is a CA's. */
  ip?: string;
  issuer?: { key: string; cert: string };
}

export async function makeCertificate(name: string, { ip, issuer }: Subject = {}) {
  const pems = await generate([{ name: 'commonName', value: name }], {
    keyType: 'ec',
    algorithm: 'sha256',
    ca: issuer,
    extensions: ip
      ? [{ name: 'subjectAltName', altNames: [{ type: 7, ip }] }]
      : [{ name: 'basicConstraints', cA: true, critical: true }],
  });
  const fingerprint = new X509Certificate(pems.cert).fingerprint256;
  return { tls: { key: pems.private, cert: pems.cert }, fingerprint };
}
