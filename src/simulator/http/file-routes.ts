import { createHash } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Busboy } from '@fastify/busboy';
import type { Download, FileStore, ReceivedFile } from '../files/file-store.js';
import { htmlRefusal, plainRefusal } from '../refusal.js';

export const FILE_PATH = /^\/http_direct_file_io\//;

/** Beyond this an upload is only counted and hashed. */
const LARGEST_KEPT_UPLOAD = 32 * 2 ** 20;

async function sendFile(
  file: Download,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const contentType = 'application/force-download';
  if (request.headers['content-type'] !== contentType) {
    throw htmlRefusal(415, 'The request is not in a format that this resource accepts.');
  }
  response.writeHead(200, { 'Content-Type': contentType, 'Content-Length': file.size });
  await pipeline(Readable.from(file.chunks(), { objectMode: false }), response);
}

async function receiveFile(request: IncomingMessage): Promise<ReceivedFile> {
  const contentType = request.headers['content-type'] ?? '';
  if (!/^multipart\/form-data;.*boundary=/i.test(contentType)) {
    throw htmlRefusal(415, 'An upload must be multipart/form-data.');
  }
  const parser = new Busboy({ headers: { 'content-type': contentType }, limits: { files: 1 } });
  const hash = createHash('sha256');
  const kept: Buffer[] = [];
  const file: { name?: string; size: number } = { size: 0 };
  parser.on('file', (_field, stream, filename) => {
    file.name = filename;
    stream.on('error', (error) => parser.destroy(error));
    stream.on('data', (chunk: Buffer) => {
      hash.update(chunk);
      file.size += chunk.length;
      if (file.size <= LARGEST_KEPT_UPLOAD) kept.push(chunk);
    });
  });
  await pipeline(request, parser).catch(() => {
    throw plainRefusal('The upload is cut short or malformed');
  });
  const { name, size } = file;
  if (name === undefined) throw plainRefusal('The upload holds no file');
  const content = size <= LARGEST_KEPT_UPLOAD ? Buffer.concat(kept) : undefined;
  return { name, size, sha256: hash.digest('hex'), content };
}

export async function transferFile(
  files: FileStore,
  path: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const download = request.method === 'GET' ? files.downloadAt(path) : undefined;
  if (download) return sendFile(download, request, response);
  if (request.method !== 'POST' || !files.expectsUploadAt(path)) {
    throw htmlRefusal(404, `${path} was not found.`);
  }
  files.receive(path, await receiveFile(request));
  response.writeHead(200, { 'Content-Length': 0 }).end();
}
