// The least that anything between a caller and the grid can do: parse the JSON, and write it again.
import { createServer } from 'node:http';
import { WapiClient } from '../clients/wapi-client.js';

const grid = await WapiClient.logIn(process.argv[2] ?? '');

createServer((request, response) => {
  grid.call(request.url ?? '/').then(
    (answer) => {
      const body = Buffer.from(JSON.stringify(answer));
      response.writeHead(200, {
        'content-type': 'application/json',
        'content-length': body.length,
      });
      response.end(body);
    },
    (error: unknown) => response.writeHead(502).end(String(error)),
  );
}).listen(0, '127.0.0.1');
