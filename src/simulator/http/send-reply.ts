import type { ServerResponse } from 'node:http';
import type { Answer } from '../operations/operation.js';
import { Refusal } from '../refusal.js';

/** Joins the pieces of text, and leaves the long lists between them as they are. */
function chunksOf(parts: Answer['parts']): Buffer[] {
  const chunks: Buffer[] = [];
  let text = '';
  for (const part of parts) {
    if (typeof part === 'string') text += part;
    else {
      chunks.push(Buffer.from(text), part);
      text = '';
    }
  }
  return [...chunks, Buffer.from(text)];
}

export function sendReply(response: ServerResponse, reply: Answer | Refusal): void {
  const isRefusal = reply instanceof Refusal;
  const chunks = chunksOf(isRefusal ? [reply.body] : reply.parts);
  if (reply.status === 401)
    response.setHeader('WWW-Authenticate', 'Basic realm="InfoBlox ONE Platform"');
  response.writeHead(reply.status, {
    'Content-Type': isRefusal ? reply.contentType : 'application/json',
    'Content-Length': chunks.reduce((sum, chunk) => sum + chunk.length, 0),
  });
  response.cork();
  for (const chunk of chunks) response.write(chunk);
  response.end();
}
