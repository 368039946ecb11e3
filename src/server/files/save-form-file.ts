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
  form.on('filesLimit', refuseExtra).on('fieldsLimit', refuseExtra);
  form.on('file', (_name, stream) => {
    file = stream;
    saved = pipeline(stream, createWriteStream(path));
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
  if (!saved) throw badInput('The form holds no file.');
  await saved;
}

function createParser(contentType: string): BusboyInstance {
  try {
    return Busboy({ headers: { 'content-type': contentType }, limits: { files: 1, fields: 0 } });
  } catch {
    throw malformed();
  }
}
