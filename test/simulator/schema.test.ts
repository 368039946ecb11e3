import { describe, expect, it } from 'vitest';
import { loadDefaultCatalog, startSimulator } from '../../src/simulator/index.js';
import { refTo, startGrid } from './start-grid.js';

const fieldOf = (schema, name) => schema.fields.find((field) => field.name === name);

describe('_schema', () => {
  it('lists types, and versions in string order', async () => {
    const root = await (await startGrid()).client({ version: '1.1' }).get('?_schema');
    expect(root.requested_version).toBe('1.1');
    expect(root.supported_objects).toContain('record:host');
    expect(root.supported_versions.indexOf('2.13.7')).toBeLessThan(
      root.supported_versions.indexOf('2.2'),
    );
  });

  it('lists request, and refuses its schema', async () => {
    const grid = await startGrid();
    expect((await grid.get('?_schema')).supported_objects).toContain('request');
    expect((await grid.call('GET', 'request?_schema')).status).toBe(400);
  });

  it('has no functions, struct bodies or search-only fields in version 1', async () => {
    const { result } = await (await startGrid()).get('network?_schema&_return_as_object=1');
    expect(Object.keys(result)).toEqual([
      'cloud_additional_restrictions',
      'fields',
      'restrictions',
      'type',
      'version',
    ]);
    expect(JSON.stringify(result)).not.toMatch(
      /next_available_ip|contains_address|"schema"|wapi_primitive/,
    );
  });

  it('has functions and struct bodies in version 2', async () => {
    const schema = await (await startGrid()).get('network?_schema&_schema_version=2');
    expect(schema.schema_version).toBe('2');
    expect(fieldOf(schema, 'next_available_ip').wapi_primitive).toBe('funccall');
    expect(fieldOf(fieldOf(schema, 'options').schema, 'num')).toBeDefined();
    expect(fieldOf(schema, 'contains_address')).toBeUndefined();
  });

  it('shows search-only fields when asked', async () => {
    const schema = await (
      await startGrid()
    ).get('network?_schema&_schema_version=2&_schema_searchable=1');
    expect(fieldOf(schema, 'contains_address').supports).toBe('s');
  });

  it.each([
    { catalog: { ...loadDefaultCatalog(), wapiVersion: '2.5' } },
    { behaviour: { onlySchemaVersion1: true } },
  ])('refuses _schema_version on an old appliance (%#)', async (options) => {
    const old = (await startGrid(options)).client({ version: '2.5' });
    await expect(old.get('network?_schema&_schema_version=2')).rejects.toThrow(
      'Unknown argument: _schema_version=2',
    );
  });

  it('fails for a type whose service is down', async () => {
    const grid = await startGrid({ behaviour: { failingSchemas: ['lease'] } });
    await expect(grid.get('lease?_schema')).rejects.toThrow('No response from discovery service');
  });
});

describe('versions', () => {
  it.each([
    ['2.14', 'Version 2.14 not supported'],
    ['', 'Unknown WAPI version'],
  ])('refuses "%s" in plain text', async (version, body) => {
    expect(await (await startGrid()).client({ version }).call('GET', 'grid')).toMatchObject({
      status: 400,
      body,
    });
  });

  it.each([
    ['2.10.5', '2.11', 'GET', 'lease?network=10.9.0.0/24', undefined],
    ['2.0', '2.1', 'POST', 'request', []],
    ['1.4.2', '1.5', 'GET', 'view?_paging=1&_return_as_object=1&_max_results=5', undefined],
    ['2.10.1', '2.10.2', 'GET', 'network?_inheritance=True', undefined],
  ])('refuses under %s what %s takes: %s %s', async (before, since, method, path, body) => {
    const grid = await startGrid();
    expect((await grid.client({ version: before }).call(method, path, body)).status).toBe(400);
    expect((await grid.client({ version: since }).call(method, path, body)).status).toBeLessThan(
      300,
    );
  });

  it('does not offer the search of leases by network before 2.11', async () => {
    expect(fieldOf(await (await startGrid()).get('lease?_schema'), 'network')).not.toHaveProperty(
      'searchable_by',
    );
  });
});

describe('another catalog', () => {
  it('serves an invented type', async () => {
    const catalog = loadDefaultCatalog();
    const field = (name, type, searchable_by) => ({
      name,
      type: [type],
      supports: 'rwus',
      searchable_by,
      standard_field: true,
    });
    catalog.objects.kiosk = {
      fields: [field('name', 'string', '=~'), field('floor', 'uint', '<=>')],
    };
    const grid = await startGrid({ catalog });
    await grid.post('kiosk', { name: 'hall', floor: 1 });
    const ref = await grid.put(await grid.post('kiosk', { name: 'roof', floor: 9 }), {
      name: 'attic',
    });
    expect(await grid.get('kiosk?floor>=2')).toEqual([
      { _ref: refTo('kiosk', 'attic'), floor: 9, name: 'attic' },
    ]);
    await grid.delete(ref);
    expect(await grid.get('kiosk')).toMatchObject([{ name: 'hall' }]);
  });

  it('serves hosts from a snapshot that leaves out their addresses', async () => {
    const catalog = loadDefaultCatalog();
    delete catalog.objects['record:host_ipv4addr'];
    const grid = await startGrid({ catalog });
    expect(await grid.field(grid.host('a'), 'ipv4addrs')).toMatchObject([{ ipv4addr: '10.9.0.5' }]);
  });

  it('is refused, with the place, when it is no snapshot', async () => {
    const catalog = { formatVersion: 1, wapiVersion: '2.7', objects: { kiosk: {} } };
    await expect(startSimulator({ catalog })).rejects.toThrow('objects.kiosk.fields');
  });
});
