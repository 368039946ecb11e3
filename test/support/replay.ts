import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { createGateway } from '../../src/server/create-gateway.js';

/** A gateway over a server that answers every call with what it is given, right or wrong. */
export async function replayingGateway(snapshot) {
  let answer: { status: number; body: unknown };
  const bodies: string[] = [];
  const server = createServer(async (request, response) => {
    bodies.push(await text(request));
    response
      .writeHead(answer.status, { 'content-type': 'application/json' })
      .end(JSON.stringify(answer.body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const gateway = await createGateway({
    wapi: {
      url: `http://127.0.0.1:${server.address().port}`,
      username: 'user',
      password: 'password',
    },
    snapshot,
    auth: { mode: 'none' },
    logLevel: 'silent',
    jit: process.env.JIT === 'false' ? false : 'always',
  });
  onTestFinished(async () => {
    await gateway.close();
    server.close();
  });

  async function replay(body: unknown, query: string, status = 200) {
    answer = { status, body };
    const response = await gateway.fetch('http://localhost/graphql', {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ query }),
    });
    return response.json();
  }
  return { replay, bodies };
}
