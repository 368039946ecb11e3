import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { readTextFile } from '../../src/cli/read-text-file.js';

const folder = mkdtempSync(join(tmpdir(), 'read-text-file-'));
afterAll(() => rmSync(folder, { recursive: true }));

function read(bytes: Buffer) {
  writeFileSync(join(folder, 'file'), bytes);
  return readTextFile(join(folder, 'file'), 'WAPI_CA_FILE');
}

const TEXT = 'A=blåbær\r\nB=2\r\n';

it.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16 LE', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['UTF-16 BE', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
  ['UTF-16 LE without a mark', Buffer.from(TEXT, 'utf16le')],
])('reads %s', (_, bytes) => {
  expect(read(bytes)).toBe('A=blåbær\nB=2\n');
});

it('reads an empty file', () => {
  expect(read(Buffer.alloc(0))).toBe('');
});

it('refuses Latin-1 rather than garble a password', () => {
  expect(() => read(Buffer.from(TEXT, 'latin1'))).toThrow(/WAPI_CA_FILE .* save it as UTF-8/);
});

it.each([
  [join(folder, 'absent'), /^WAPI_CA_FILE names ".*absent", which does not exist\.$/],
  [folder, /is a folder/],
])('names the setting when the path is no file', (path, message) => {
  expect(() => readTextFile(path, 'WAPI_CA_FILE')).toThrow(message);
});
