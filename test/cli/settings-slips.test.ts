import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Settings } from '../../src/cli/settings/read-settings.js';
import { serveConfig } from '../../src/cli/settings/serve-config.js';
import { ALL_SETTINGS } from '../../src/cli/settings/settings-table.js';
import { folderWith } from './run-cli.js';

const GRID = { WAPI_URL: 'gm.example.com', WAPI_USERNAME: 'api', WAPI_PASSWORD: 'secret' };
const KEY = 'k'.repeat(32);

function configOf(env, dotenv = '') {
  const DOTENV = join(folderWith({ file: dotenv }), 'file');
  return serveConfig(new Settings(ALL_SETTINGS, { DOTENV }, { ...GRID, ...env }));
}

test.each([
  'set READ_ONLY=true',
  'SET "READ_ONLY=true"',
  'setx READ_ONLY true',
  'READ_ONLY true',
  'export READ_ONLY true',
  'READ_ONLY',
  'READ_ONLY:true',
  'READ ONLY=true',
  'set readonly=true',
  '$env:READ_ONLY = "true"',
  '$READ_ONLY=true',
  '"READ_ONLY": true,',
  '- READ_ONLY=true',
  '--read-only true',
  'ENV READ_ONLY=true',
  '\u200BREAD_ONLY=true',
  'NODE_ENV=production READ_ONLY=true',
  'set WAPI_PASSWORD=hunter2',
])('the .env line %s is refused by its number', (line) => {
  const read = () => configOf({}, `PORT=1\n\n${line}\n`);
  expect(read).toThrow(/^Line 3 of \S+ .*(READ_ONLY|WAPI_PASSWORD)[^\n]*$/);
  expect(read).not.toThrow('hunter2');
});

test.each([
  ['NOTE="a\nREAD_ONLY=true\nOTHER=b"', /Line 2 .* inside the quotes/],
  ['WAPI_OBJECTS=*,\nview', /Line 2 .* continue WAPI_OBJECTS/],
  ['WAPI_OBJECTS=*\n  !zone_auth', /Line 2 .* continue WAPI_OBJECTS/],
  [`AUTH_TOKENS=a ${KEY} write:*\n as:web`, /Line 2 .* continue AUTH_TOKENS/],
  ['READ_ONYL=true', /did you mean READ_ONLY/],
  ['DELETE_CASCADE=false', /did you mean DELETE_CASCADES/],
])('%j is refused', (dotenv, message) => {
  expect(() => configOf({}, dotenv)).toThrow(message);
});

test('comments, shell lines and the lines of other tools are left alone', () => {
  const dotenv = `[gateway]
; READ_ONLY=false
// READ_ONLY=false
REM READ_ONLY=false
set -a
set OTHER=1
The host and the port are below
if [ -z "$HOST" ]; then echo \${PORT}; fi
DB_READ_ONLY=false
DATABASE=DRIVER=pg;PORT=5432 HOST=db
DOCKER_FLAGS=-e PORT=80
export READ_ONLY=true
export READ_ONLY
AUTH=token
AUTH_TOKENS="
HOST ${KEY} read:*
JIT ${KEY}2 read:*" # two keys
`;
  expect(configOf({}, dotenv)).toMatchObject({ readOnly: true, auth: { tokens: { length: 2 } } });
});

test('scopes in the tokens file may stand in quotes', () => {
  const { auth } = configOf({ AUTH: 'token', AUTH_TOKENS: `a ${KEY} "read:* write:view"` });
  expect(auth.tokens[0].scopes).toEqual(['read:*', 'write:view']);
});

test('accounts stand on lines or between semicolons, with quotes where needed', () => {
  const WAPI_ACCOUNTS = `# teams\nWeb svc-web it's#1 # ours\n\nmail "svc mail" ' a;b '; db DOM\\db "#'"`;
  expect(configOf({ WAPI_ACCOUNTS }).wapi.accounts).toEqual([
    { name: 'web', username: 'svc-web', password: "it's#1" },
    { name: 'mail', username: 'svc mail', password: ' a;b ' },
    { name: 'db', username: 'DOM\\db', password: "#'" },
  ]);
});

test.each([
  [{ WAPI_ACCOUNTS: 'web hunter2' }, 'WAPI_ACCOUNTS, entry 1 must be three words'],
  [{ WAPI_ACCOUNTS: 'a b c; web svc hunter2 more' }, 'WAPI_ACCOUNTS, entry 2 must be three words'],
  [{ WAPI_ACCOUNTS: 'web a hunter2; WEB b c' }, 'WAPI_ACCOUNTS holds the same name twice'],
  [{ WAPI_ACCOUNTS: 'w/b a hunter2' }, 'WAPI_ACCOUNTS, entry 1 needs a name'],
  [{ AUTH: 'token', AUTH_TOKENS: `a ${KEY} read:* as:web` }, 'AUTH_TOKENS, entry 1 has "as:web"'],
  [{ AUTH: 'token', AUTH_TOKENS: `a, ${KEY}hunter2, read:*` }, 'no commas'],
  [{ AUTH: 'none', AUTH_NONE_SCOPES: 'read:* as:web' }, 'AUTH_NONE_SCOPES has "as:web"'],
  [{ WAPI_PROXY: 'socks5://a:hunter2@proxy' }, 'WAPI_PROXY'],
  [{ WAPI_HIDDEN_FIELDS: 'tsig key' }, 'WAPI_HIDDEN_FIELDS'],
])('%j is refused, and no secret is quoted', (env, message) => {
  expect(() => configOf(env)).toThrow(message);
  expect(() => configOf(env)).not.toThrow('hunter2');
});
