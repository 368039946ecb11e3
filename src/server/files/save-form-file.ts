import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { Busboy, type BusboyFileStream, type BusboyInstance } from '@fastify/busboy';
import { badInput, GatewayError, toError } from '../../wapi/gateway-error.js';

const malformed = (): GatewayError => badInput('The multipart form is malformed or cut short.');

/** Saves the one file of a multipart form. Anything else in the form is refused, not dropped. */
export async function saveFormFile(
  body: AsyncIterable<Uint8Array>,
  contentType: string,
  path: string,
): Promise<void> {
  const form = createParser(contentType);
  let file: BusboyFileStream | undefined;
  let saved: Promise<void> | undefined;
  const refuseExtra = (): void => {
    form.destroy(badInput('A form must hold one file and no more; arguments go in the URL.'));
  };
  form.on('partsLimit', refuseExtra).on('fieldsLimit', refuseExtra);
  form.on('file', (_name, stream, _filename, transferEncoding, type) => {
    file = stream;
    saved = savePart(stream, transferEncoding, type, path);
    saved.catch((error: unknown) => form.destroy(toError(error)));
  });
  try {
    await pipeline(body, form);
  } catch (error) {
    file?.destroy();
    await saved?.catch(() => undefined);
    const isDiskFault = 'syscall' in toError(error);
    throw error instanceof GatewayError || isDiskFault ? error : malformed();
  }
  if (!saved)
    throw badInput('The form holds no file: its one part must be form-data, with a filename.');
  await saved;
}

async function savePart(
  stream: BusboyFileStream,
  transferEncoding: string,
  type: string,
  path: string,
): Promise<void> {
  stream.on('error', () => undefined);
  checkTransferEncoding(transferEncoding);
  if (type.startsWith('multipart/')) throw badInput('The file in the form is itself a form.');
  await pipeline(stream, createWriteStream(path));
}

export function checkTransferEncoding(encoding: string): void {
  if (/^(?:7bit|8bit|binary)$/i.test(encoding.trim())) return;
  throw badInput('Send the file as it is, with no Content-Transfer-Encoding such as base64.');
}

function createParser(contentType: string): BusboyInstance {
  // Busboy skips a part that is not marked form-data, but it does count it.
  const limits = { parts: 1, fields: 0 };
  try {
    return Busboy({ headers: { 'content-type': contentType }, limits });
  } catch {
    throw malformed();
  }
}
