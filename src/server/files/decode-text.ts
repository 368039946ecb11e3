import { createReadStream } from 'node:fs';
import iconv from 'iconv-lite';
import { badInput } from '../../wapi/gateway-error.js';

export function checkEncoding(encoding: string): void {
  // iconv-lite also knows ways of writing bytes as text, which are no code pages.
  const isKnown: boolean = iconv.encodingExists(encoding);
  if (isKnown && !/^(?:hex|base64|binary)$/i.test(encoding)) return;
  throw badInput('"encoding" must name a code page, such as windows-1252 or shift_jis.');
}

/** The start of a file, decoded well enough to find ASCII words in it. */
export function roughText(head: Buffer): string {
  return iconv.decode(head, wideEncodingOf(head) ?? 'utf8');
}

/**
 * A file's text, without a byte-order mark. Text in a code page is next to never valid UTF-8, but
 * nothing tells one code page from another, so such a file is refused unless `codePage` is given.
 */
export async function* decodeText(
  path: string,
  head: Buffer,
  codePage: string | undefined,
): AsyncGenerator<string> {
  const wide = wideEncodingOf(head);
  const isValidUtf8 = wide === undefined && (await isUtf8File(path));
  const encoding = isValidUtf8 ? 'utf8' : (wide ?? codePage);
  const decoder = iconv.getDecoder(encoding ?? 'utf8');
  let line = 1;
  const checked = (text = ''): string => {
    const fault = isValidUtf8 ? -1 : text.indexOf('\uFFFD');
    line += (fault < 0 ? text : text.slice(0, fault)).split('\n').length - 1;
    if (fault < 0) return text;
    throw badInput(
      encoding === undefined
        ? `Line ${line} of the file is not UTF-8. Save it as "CSV UTF-8", or name its code page, as in encoding=windows-1252.`
        : `Line ${line} of the file is not valid ${encoding}. Save it as "CSV UTF-8".`,
    );
  };
  for await (const chunk of chunksOf(path)) yield checked(decoder.write(chunk));
  yield checked(decoder.end());
}

/** Without a mark, UTF-16 shows in the zero half of its first character. */
function wideEncodingOf(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 4);
  if (/^(?:fffe|..00)0000/.test(start)) return 'utf-32le';
  if (start.startsWith('0000')) return 'utf-32be';
  if (/^(?:fffe|..00)/.test(start)) return 'utf-16le';
  return /^(?:feff|00)/.test(start) ? 'utf-16be' : undefined;
}

async function isUtf8File(path: string): Promise<boolean> {
  const strict = new TextDecoder('utf-8', { fatal: true });
  try {
    for await (const chunk of chunksOf(path)) strict.decode(chunk, { stream: true });
    strict.decode();
    return true;
  } catch (error) {
    if (error instanceof TypeError) return false;
    throw error;
  }
}

function chunksOf(path: string): AsyncIterable<Buffer> {
  return createReadStream(path);
}
