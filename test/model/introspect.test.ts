import { expect, it } from 'vitest';
import { introspect } from '../../src/model/introspect.js';
import { GatewayError } from '../../src/wapi/gateway-error.js';
import { objectType } from '../support/seeds.js';

const refusal = (code, status, text) => new GatewayError(code, text, { wapi: { status, text } });

/** A grid with three types, whose `_schema` calls fail where `fault` gives an error. */
function read(fault, options = {}) {
  const warnings = [];
  const send = async ({ path, query }) => {
    if (path === '') return { supported_objects: ['lease', 'network', 'view'] };
    const error = fault(path, query.length > 1);
    if (error) throw error;
    return objectType(path, []);
  };
  const onWarning = (message) => warnings.push(message);
  const all = { wapiVersion: '2.13.7', concurrency: 1, onWarning, ...options };
  return { snapshot: introspect({ identity: '', send }, all), warnings };
}

const leaseFails = (type) => type === 'lease' && refusal('GRID_ERROR', 500, 'Internal error');

it('skips a type that fails and was never served, and remembers that the grid has it', async () => {
  const { snapshot, warnings } = read(leaseFails, { requiredTypes: ['network', 'range'] });
  const { objects, otherTypes } = await snapshot;
  expect([Object.keys(objects), otherTypes]).toEqual([['network', 'view'], ['lease']]);
  expect(warnings).toEqual([expect.stringContaining('Skipped "lease"')]);
});

it('fails when a type that is being served fails', async () => {
  await expect(read(leaseFails, { requiredTypes: ['lease'] }).snapshot).rejects.toThrow(
    'The _schema of "lease" failed: Internal error',
  );
});

it.each([
  ['GRID_ERROR', 500],
  ['BAD_USER_INPUT', 400],
])('does not settle for schema version 1 of a served type after a %s', async (code, status) => {
  const fault = (type, isVersion2) =>
    type === 'lease' && isVersion2 && refusal(code, status, 'Busy');
  await expect(read(fault, { requiredTypes: ['lease'] }).snapshot).rejects.toThrow('Busy');
});

it('reloads from a grid that knows schema version 1 alone', async () => {
  const text = 'Unknown argument: _schema_version=2';
  const fault = (_type, isVersion2) => isVersion2 && refusal('BAD_USER_INPUT', 400, text);
  const { objects } = await read(fault, { requiredTypes: ['lease', 'view'] }).snapshot;
  expect(Object.keys(objects)).toHaveLength(3);
});
