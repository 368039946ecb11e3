import { createReadStream } from 'node:fs';
import { mkdtemp, rm, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { badInput, type GatewayError } from '../../wapi/gateway-error.js';
import { HttpRefusal, limitExceeded } from '../errors/http-refusal.js';
import type { FileRequest } from './file-context.js';
import { saveFormFile } from './save-form-file.js';

/** What a multipart form may add to the size of its file. */
const FORM_ALLOWANCE_BYTES = 16_384;

export interface UploadedFile {
  readonly length: number;
  readonly chunks: AsyncIterable<Uint8Array>;
}

/**
 * Hands `use` the file in a request. No grid is known to take a chunked upload, so a file whose
 * length is not declared goes through a temporary file, to learn it.
 */
export async function withUploadedFile<Result>(
  request: FileRequest,
  maxBytes: number,
  use: (file: UploadedFile) => Promise<Result>,
): Promise<Result> {
  const { code, message } = limitExceeded('The file has more bytes', 'MAX_UPLOAD_BYTES', maxBytes);
  const tooLarge = new HttpRefusal(413, code, message);
  const encoding = request.headers.get('content-encoding') ?? 'identity';
  if (encoding !== 'identity') throw badInput('Send the file without a Content-Encoding.');
  const contentType = request.headers.get('content-type') ?? '';
  const isForm = /^multipart\//i.test(contentType);
  const maxBodyBytes = maxBytes + (isForm ? FORM_ALLOWANCE_BYTES : 0);
  const declared = Number(request.headers.get('content-length'));
  if (declared > maxBodyBytes) throw tooLarge;

  const chunks = limited(request.body, maxBodyBytes, tooLarge);
  if (declared > 0 && !isForm) return use({ length: declared, chunks });

  const folder = await mkdtemp(join(tmpdir(), 'wapi-graphql-'));
  try {
    const path = join(folder, 'upload');
    await (isForm ? saveFormFile(chunks, contentType, path) : writeFile(path, chunks));
    const { size } = await stat(path);
    if (size > maxBytes) throw tooLarge;
    return await use({ length: size, chunks: readLazily(path) });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function* readLazily(path: string): AsyncGenerator<Uint8Array> {
  yield* createReadStream(path);
}

async function* limited(
  body: AsyncIterable<Uint8Array> | null,
  maxBytes: number,
  tooLarge: GatewayError,
): AsyncGenerator<Uint8Array> {
  let bytes = 0;
  try {
    for await (const chunk of body ?? []) {
      bytes += chunk.length;
      if (bytes > maxBytes) break;
      yield chunk;
    }
  } catch {
    throw badInput('The upload broke off before its end, so none of it was used.');
  }
  if (bytes > maxBytes) throw tooLarge;
}
