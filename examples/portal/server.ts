// Serves the page, and passes /graphql on to the gateway so that both share one origin. It holds no
// login of its own: under AUTH=grid the browser asks each visitor for theirs.
import { readFileSync } from 'node:fs';
import http, { type IncomingMessage, type ServerResponse } from 'node:http';
import https from 'node:https';
import { pipeline } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const gateway = new URL(process.env.GATEWAY_URL ?? 'http://127.0.0.1:4000/graphql');

const page = readFileSync(new URL('index.html', import.meta.url));
const [script] = buildSync({
  entryPoints: [fileURLToPath(new URL('portal.ts', import.meta.url))],
  bundle: true,
  format: 'esm',
  write: false,
}).outputFiles;

function forward(request: IncomingMessage, response: ServerResponse): void {
  // The headers go as they came, since the gateway reads Host and Origin to refuse other sites.
  const options = { method: 'POST', headers: request.headers, servername: gateway.hostname };
  const client = gateway.protocol === 'https:' ? https : http;
  const forwarded = client.request(gateway, options, (answer) => {
    pipeline(answer, response.writeHead(answer.statusCode ?? 502, answer.headers), () => {});
  });
  forwarded.on('error', (error) => {
    if (response.headersSent) return;
    const message = `The gateway at ${gateway.href} did not answer: ${error.message}.`;
    response.writeHead(502).end(JSON.stringify({ errors: [{ message }] }));
  });
  request.pipe(forwarded);
}

const server = http.createServer((request, response) => {
  const send = (type: string, body: Uint8Array | undefined): void => {
    response.writeHead(200, { 'content-type': type }).end(body);
  };
  if (request.url === '/graphql' && request.method === 'POST') forward(request, response);
  else if (request.url === '/portal.js') send('text/javascript', script?.contents);
  else if (request.url === '/') send('text/html', page);
  else response.writeHead(404).end();
});

server.listen(Number(process.env.PORTAL_PORT ?? 4001), '127.0.0.1', () => {
  const address = server.address();
  if (typeof address === 'object')
    console.log(`The portal is at http://127.0.0.1:${address?.port}/`);
});
