// The image's HEALTHCHECK, since the image has no curl. It exits with 0 if /healthz answers.
import { get as getPlain } from 'node:http';
import { get as getSecure } from 'node:https';

const { PORT: port, BASE_PATH: basePath = '', TLS_CERT_FILE: certificate } = process.env;
const get = certificate ? getSecure : getPlain;
const path = `${basePath.replace(/\/$/, '')}/healthz`;

// The certificate names the service, not loopback, and nothing secret is sent.
get({ host: '127.0.0.1', port, path, rejectUnauthorized: false }, ({ statusCode }) => {
  process.exit(statusCode === 200 ? 0 : 1);
}).on('error', ({ message }) => {
  console.error(message);
  process.exit(1);
});
