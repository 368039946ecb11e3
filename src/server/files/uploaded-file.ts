import { createReadStream } from 'node:fs';
import { mkdtemp, rm, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { badInput, GatewayError } from '../../wapi/gateway-error.js';
import { HttpRefusal, limitExceeded } from '../errors/http-refusal.js';
import type { FileRequest } from './file-request.js';
import { checkTransferEncoding, saveFormFile } from './save-form-file.js';
import type { Slot } from './transfer-slots.js';

/** What a multipart form may add to the size of its file. */
const FORM_ALLOWANCE_BYTES = 16_384;

export interface UploadedFile {
  readonly length: number;
  readonly chunks: AsyncIterable<Uint8Array>;
}

export interface UploadOptions {
  readonly maxBytes: number;
  /** How long the caller may send nothing. */
  readonly silenceMs: number;
  readonly slot: Slot;
  /** Works on the whole file, and resolves to the path of the file to use in its place. */
  readonly rewrite?: ((path: string) => Promise<string>) | undefined;
}

/**
 * Hands `use` the file in a request. No grid is known to take a chunked upload, so a file whose
 * length is not declared goes through a temporary file, to learn it.
 */
export async function withUploadedFile<Result>(
  request: FileRequest,
  options: UploadOptions,
  use: (file: UploadedFile) => Promise<Result>,
): Promise<Result> {
  const { maxBytes, rewrite } = options;
  const { code, message } = limitExceeded('The file has more bytes', 'MAX_UPLOAD_BYTES', maxBytes);
  const tooLarge = new HttpRefusal(413, code, message);
  const encoding = request.headers.get('content-encoding') ?? 'identity';
  if (encoding !== 'identity') throw badInput('Send the file without a Content-Encoding.');
  checkTransferEncoding(request.headers.get('content-transfer-encoding') ?? 'binary');
  const contentType = request.headers.get('content-type') ?? '';
  const isForm = /^multipart\//i.test(contentType);
  const maxBodyBytes = maxBytes + (isForm ? FORM_ALLOWANCE_BYTES : 0);
  const declared = Number(request.headers.get('content-length'));
  if (declared > maxBodyBytes) throw tooLarge;

  const chunks = limited(arriving(request.body, options), maxBodyBytes, tooLarge);
  if (declared > 0 && !isForm && !rewrite) return use({ length: declared, chunks });

  const folder = await mkdtemp(join(tmpdir(), 'wapi-graphql-'));
  try {
    const saved = join(folder, 'upload');
    await (isForm ? saveFormFile(chunks, contentType, saved) : writeFile(saved, chunks));
    if ((await stat(saved)).size > maxBytes) throw tooLarge;
    const path = rewrite ? await rewrite(saved) : saved;
    return await use({ length: (await stat(path)).size, chunks: readLazily(path) });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function* readLazily(path: string): AsyncGenerator<Uint8Array> {
  yield* createReadStream(path);
}

async function* limited(
  chunks: AsyncIterable<Uint8Array>,
  maxBytes: number,
  tooLarge: GatewayError,
): AsyncGenerator<Uint8Array> {
  let bytes = 0;
  for await (const chunk of chunks) {
    bytes += chunk.length;
    if (bytes > maxBytes) throw tooLarge;
    yield chunk;
  }
}

/** The body's chunks, for as long as the caller keeps sending and the slot is theirs. */
async function* arriving(
  body: FileRequest['body'],
  { slot, silenceMs }: UploadOptions,
): AsyncGenerator<Uint8Array> {
  if (!body) return;
  const source = body[Symbol.asyncIterator]();
  const silent = `The upload sent nothing for ${silenceMs} ms (WAPI_TIMEOUT_MS), so none of it was used.`;
  let fail: (error: unknown) => void = () => undefined;
  slot.signal.addEventListener('abort', () => fail(slot.signal.reason), { once: true });
  let silence: NodeJS.Timeout | undefined;
  try {
    for (;;) {
      slot.signal.throwIfAborted();
      slot.stalledSince = Date.now();
      const next = await new Promise<IteratorResult<Uint8Array>>((resolve, reject) => {
        fail = reject;
        silence = setTimeout(() => reject(tooSlow(silent)), silenceMs);
        source.next().then(resolve, () => reject(brokeOff()));
      });
      clearTimeout(silence);
      slot.stalledSince = undefined;
      if (next.done) return;
      yield next.value;
    }
  } finally {
    clearTimeout(silence);
    // Not awaited: behind a read that never ends, it would never end either.
    source.return?.().catch(() => undefined);
  }
}

/** The rest of the body may never come, so the connection is of no more use. */
function tooSlow(message: string): HttpRefusal {
  return new HttpRefusal(408, 'BAD_USER_INPUT', message, { headers: { connection: 'close' } });
}

function brokeOff(): GatewayError {
  return badInput('The upload broke off before its end, so none of it was used.');
}
