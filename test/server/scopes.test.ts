import { expect, test } from 'vitest';
import { accessOf, parseScope } from '../../src/server/options/scopes.js';

test.each([
  ['read:*', 'record:host', 'read'],
  ['write:record:*', 'record:rpz:a', 'write'],
  ['write:record:*,!record:rpz:*', 'record:rpz:a', 'none'],
  ['write:network', 'networkview', 'none'],
  ['WRITE:Network', 'network', 'write'],
  ['write:*', 'adminuser', 'none'],
  ['write:admin*', 'adminuser', 'none'],
  ['write:!view', 'permission', 'none'],
  ['write:*', 'radius:authservice', 'none'],
  ['write:*', 'notification:rest:endpoint', 'none'],
  ['write:*', 'fileop', 'none'],
  ['write:*', 'csvimporttask', 'none'],
  ['write:admin', 'fileop', 'none'],
  ['write:admin', 'network', 'none'],
  ['write:admin', 'adminuser', 'write'],
  ['write:admin,!adminuser', 'adminuser', 'none'],
  ['read:permission', 'permission', 'read'],
  ['read:permission', 'adminuser', 'none'],
  ['read:files', 'fileop', 'read'],
])('%s gives %s the right "%s"', (scope, type, right) => {
  const access = accessOf([parseScope(scope)]);
  expect([access.canRead(type), access.canWrite(type)]).toEqual([
    right !== 'none',
    right === 'write',
  ]);
});

test.each(['read', 'read:', 'read:,', 'delete:*', 'read:a b', 'read:a/b'])(
  '"%s" is not a scope',
  (scope) => expect(() => parseScope(scope)).toThrow(/scope|pattern/),
);
