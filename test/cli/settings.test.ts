import { join } from 'node:path';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Settings } from '../../src/cli/settings/read-settings.js';
import { serveConfig } from '../../src/cli/settings/serve-config.js';
import { ALL_SETTINGS } from '../../src/cli/settings/settings-table.js';
import { makeCertificate } from '../../src/simulator/http/certificate.js';
import { CATALOG, folderWith } from './run-cli.js';

const GRID = { WAPI_URL: 'gm.example.com', WAPI_USERNAME: 'api', WAPI_PASSWORD: 'pässword' };
const KEY = 'k'.repeat(32);
const { certificate } = await makeCertificate();

const fileWith = (content) => join(folderWith({ file: content }), 'file');

function configOf(env, { flags = {}, dotenv = '' } = {}) {
  return serveConfig(new Settings(ALL_SETTINGS, { DOTENV: fileWith(dotenv), ...flags }, env));
}

function faultsOf(env, more) {
  try {
    configOf(env, more);
    return [];
  } catch (error) {
    return error.message.split('\n');
  }
}

test('the defaults are loopback, port 4000 and grid logins', () => {
  expect(configOf(GRID)).toMatchObject({
    listen: { host: '127.0.0.1', port: 4000 },
    auth: { mode: 'grid' },
    readOnly: false,
  });
});

test('a flag outranks the environment, which outranks .env', () => {
  const config = configOf(
    { ...GRID, PORT: '2', MAX_DEPTH: '2' },
    { flags: { PORT: '1' }, dotenv: 'PORT=3\nMAX_DEPTH=3\nMAX_ROWS=3' },
  );
  expect([config.listen.port, config.limits.maxDepth, config.limits.maxRows]).toEqual([1, 2, 3]);
});

test('an empty variable unsets what .env has', () => {
  expect(configOf({ ...GRID, PORT: '' }, { dotenv: 'PORT=3' }).listen.port).toBe(4000);
});

test("a secret's file outranks its value in a lower layer, and keeps its spaces", () => {
  const env = { ...GRID, WAPI_PASSWORD: undefined, WAPI_PASSWORD_FILE: fileWith(' a b \n  \n') };
  expect(configOf(env, { dotenv: 'WAPI_PASSWORD=old' }).wapi.password).toBe(' a b ');
});

test.each(['INFOBLOX_HOST', 'INFOBLOX_SERVER'])('%s and its login stand in for ours', (host) => {
  const env = { [host]: 'gm.example.com', INFOBLOX_USERNAME: 'api', INFOBLOX_PASSWORD: 'secret' };
  expect(configOf(env).wapi).toMatchObject({
    url: 'gm.example.com',
    username: 'api',
    password: 'secret',
  });
});

test('our own name in .env outranks an INFOBLOX_ variable', () => {
  const env = { ...GRID, WAPI_URL: undefined, INFOBLOX_HOST: 'other.example.com' };
  expect(configOf(env, { dotenv: 'WAPI_URL=gm.example.com' }).wapi.url).toBe('gm.example.com');
});

const utf16 = (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le');

test.each([
  ['a byte-order mark', (text) => `\uFEFF${text}`],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['UTF-16', utf16],
  ['big-endian UTF-16', (text) => utf16(text).swap16()],
])('files saved with %s read as clean ones do', async (_name, save) => {
  const catalog = readFileSync(CATALOG, 'utf8');
  const config = configOf(
    {
      WAPI_PASSWORD_FILE: fileWith(save('pässword\n')),
      WAPI_CA_FILE: fileWith(save('-----BEGIN CERTIFICATE-----\nAA\n')),
      WAPI_SCHEMA_FILE: fileWith(save(catalog)),
      AUTH_TOKENS_FILE: fileWith(save(`portal ${KEY} read:*\n`)),
    },
    { dotenv: save('WAPI_URL=gm.example.com\nWAPI_USERNAME=björn\nAUTH=token\n') },
  );
  expect(config.wapi).toMatchObject({
    url: 'gm.example.com',
    username: 'björn',
    password: 'pässword',
    ca: '-----BEGIN CERTIFICATE-----\nAA\n',
  });
  expect(config.auth.tokens).toEqual([{ name: 'portal', key: KEY, scopes: ['read:*'] }]);
  expect((await config.snapshot()).wapiVersion).toBe(JSON.parse(catalog).wapiVersion);
});

test('tokens stand on lines or between semicolons, among comments', () => {
  const AUTH_TOKENS = `# keys; rotated yearly\na ${KEY}a read:* write:view,network # ours\n\nb ${KEY}#b read:*; c ${KEY}c read:*`;
  expect(configOf({ ...GRID, AUTH: 'Token', AUTH_TOKENS }).auth.tokens).toEqual([
    { name: 'a', key: `${KEY}a`, scopes: ['read:*', 'write:view,network'] },
    { name: 'b', key: `${KEY}#b`, scopes: ['read:*'] },
    { name: 'c', key: `${KEY}c`, scopes: ['read:*'] },
  ]);
});

test.each([
  ['TRUE', true],
  ['1', true],
  ['no', false],
])('READ_ONLY=%s is %s', (READ_ONLY, value) => {
  expect(configOf({ ...GRID, READ_ONLY }).readOnly).toBe(value);
});

test('all faults are reported at once', () => {
  const env = { PORT: 'http', READ_ONLY: 'maybe', AUTH: 'jwt', WAPI_CA_FILE: 'missing.pem' };
  expect(faultsOf(env)).toEqual([
    'WAPI_CA_FILE names "missing.pem", which does not exist.',
    'WAPI_URL is required.',
    'JWT_ISSUER is required.',
    'JWT_AUDIENCE is required.',
    'READ_ONLY must be true or false.',
    'PORT must be a whole number from 0 to 65535.',
    "WAPI_USERNAME is required: the service account reads the grid's schema.",
    "WAPI_PASSWORD is required: the service account reads the grid's schema.",
  ]);
});

test.each([
  [{ AUTH: 'ldap' }, 'AUTH must be one of'],
  [{ AUTH: 'token' }, 'AUTH_TOKENS is required'],
  [{ AUTH: 'token', AUTH_TOKENS: 'a hunter2 read:*' }, 'AUTH_TOKENS, entry 1 needs a key'],
  [{ AUTH: 'token', AUTH_TOKENS: `a ${KEY}` }, 'needs at least one scope'],
  [{ AUTH: 'token', AUTH_TOKENS: `a ${KEY} hunter2` }, 'AUTH_TOKENS, entry 1: A scope is'],
  [{ AUTH: 'token', AUTH_TOKENS: `a ${KEY} read:*;b ${KEY} write:*` }, 'the same key twice'],
  [
    { AUTH: 'jwt', JWT_ISSUER: 'http://id.example.com', JWT_AUDIENCE: 'a' },
    'JWT_ISSUER must be an https',
  ],
  [{ AUTH: 'none', HOST: '0.0.0.0' }, 'AUTH_NONE_ALLOW_REMOTE'],
  [{ WAPI_URL: 'https://api:hunter2@gm.example.com' }, 'WAPI_URL holds a login'],
  [{ WAPI_PASSWORD_FILE: 'other' }, 'WAPI_PASSWORD and WAPI_PASSWORD_FILE are both set'],
  [{ WAPI_CA_FILE: CATALOG }, 'WAPI_CA_FILE must hold a PEM certificate'],
  [{ WAPI_OBJECTS: 'record/a' }, 'WAPI_OBJECTS: "record/a" is not a type pattern'],
  [{ WAPI_SCHEMA_FILE: 'package.json' }, 'WAPI_SCHEMA_FILE: This is not a schema snapshot'],
  [{ REDIS_URL: 'http://:hunter2@cache' }, 'REDIS_URL must be a redis://'],
  [{ CORS_ORIGINS: '*' }, 'CORS_ORIGINS must list whole origins'],
  [{ PERSISTED_OPERATIONS_ONLY: 'true' }, 'PERSISTED_OPERATIONS_FILE is required'],
  [{ PERSISTED_OPERATIONS_FILE: CATALOG }, 'PERSISTED_OPERATIONS_FILE must be a JSON object'],
  [{ PERSISTED_OPERATIONS_FILE: 'none.json', PERSISTED_OPERATIONS_ONLY: 'true' }, 'does not exist'],
  [{ TLS_KEY_FILE: CATALOG }, 'TLS_CERT_FILE is required'],
])('%j is one fault that quotes no secret', (env, expected) => {
  const faults = faultsOf({ ...GRID, ...env });
  expect(faults).toEqual([expect.stringContaining(expected)]);
  expect(faults[0]).not.toContain('hunter2');
});

test('a key that does not fit the certificate is a fault', () => {
  const env = { ...GRID, TLS_CERT_FILE: fileWith(certificate.pem), TLS_KEY_FILE: CATALOG };
  expect(faultsOf(env)).toEqual([expect.stringContaining('TLS_KEY_FILE must hold')]);
});

test('a .env in a legacy code page is the one fault', () => {
  const dotenv = Buffer.from('WAPI_USERNAME=björn', 'latin1');
  expect(faultsOf({}, { dotenv })).toEqual([expect.stringContaining('save it as UTF-8')]);
});

test('AUTH=none leaves loopback when a second setting insists', () => {
  expect(faultsOf({ ...GRID, AUTH: 'none', HOST: '::', AUTH_NONE_ALLOW_REMOTE: 'true' })).toEqual(
    [],
  );
});

test.each([
  ['WAPI_PASSWORD=ab#cd', ['single quotes']],
  ['WAPI_PASSWORD=#abcd', ['single quotes']],
  ["WAPI_PASSWORD='ab#cd'", []],
  ['PORT=80 # the usual', []],
  ['READONLY=true', ['did you mean READ_ONLY?']],
  ['WAPI_PASWORD=x', ['is not a setting']],
  ['OTHER_TOOL=a#b', []],
])('the .env line %s gives the faults %j', (dotenv, faults) => {
  expect(faultsOf(GRID, { dotenv })).toEqual(faults.map((fault) => expect.stringContaining(fault)));
});
