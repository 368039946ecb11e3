import { readFileSync } from 'node:fs';
import { toError } from '../wapi/gateway-error.js';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'does not exist',
  ENOTDIR: 'does not exist',
  EISDIR: 'is a folder, not a file',
  EACCES: 'this user may not read',
  EPERM: 'this user may not read',
};

/**
 * Reads a file that a person saved, in UTF-8 or UTF-16, as text with no byte-order mark and with
 * `\n` line ends. A final newline is kept. Errors are one sentence that names `settingName`.
 */
export function readTextFile(path: string, settingName: string): string {
  const subject = `${settingName} names "${path}", which`;
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (thrown) {
    const error: NodeJS.ErrnoException = toError(thrown);
    const reason = REASONS[error.code ?? ''] ?? `cannot be read (${error.message})`;
    throw new Error(`${subject} ${reason}.`, { cause: thrown });
  }
  const text = decode(bytes);
  if (text === undefined || text.includes('\0')) {
    throw new Error(`${subject} is not text in UTF-8 or UTF-16: save it as UTF-8.`);
  }
  return text.replaceAll(/\r\n?/g, '\n');
}

function decode(bytes: Buffer): string | undefined {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Without a mark, UTF-16 shows in the zero half of its first character. */
function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return 'utf-8';
}
