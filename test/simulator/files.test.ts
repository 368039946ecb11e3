import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { basic, pluck, startGrid } from './start-grid.js';

const LOGIN = basic('admin', 'infoblox');
const AS_FILE = { ...LOGIN, 'content-type': 'application/force-download' };

async function startFileGrid(options = {}) {
  const grid = await startGrid(options);
  const fileop = (name, input?) => grid.post(`fileop?_function=${name}`, input);
  const transfer = (url, init) => fetch(grid.simulator.url + new URL(url).pathname, init);
  const download = async (name, input) =>
    (await transfer((await fileop(name, input)).url, { headers: AS_FILE })).text();
  async function upload(content) {
    const { token, url } = await fileop('uploadinit');
    const body = new FormData();
    body.set('file', new Blob([content]), 'sent.dat');
    await transfer(url, { method: 'POST', headers: LOGIN, body });
    return token;
  }
  /** Gives what each poll of the task showed. */
  async function importCsv(lines, settings = {}) {
    const { csv_import_task } = await fileop('csv_import', {
      token: await upload(lines.join('\r\n')),
      ...settings,
    });
    return [await grid.get(csv_import_task._ref), await grid.get(csv_import_task._ref)];
  }
  return { ...grid, fileop, transfer, download, upload, importCsv };
}

describe('downloads', () => {
  it('serves a backup until it is reported complete', async () => {
    const grid = await startFileGrid({ backupBytes: 200_001 });
    const { token, url } = await grid.fileop('getgriddata', { type: 'BACKUP' });
    expect([url, token]).toEqual([
      'https://appliance.invalid/http_direct_file_io/req_id-DOWNLOAD-1001/database.bak',
      expect.stringContaining('\n'),
    ]);
    expect((await (await grid.transfer(url, { headers: AS_FILE })).arrayBuffer()).byteLength).toBe(
      200_001,
    );
    expect(grid.simulator.openDownloads).toBe(1);
    await grid.fileop('downloadcomplete', { token });
    expect([
      grid.simulator.openDownloads,
      (await grid.transfer(url, { headers: AS_FILE })).status,
    ]).toEqual([0, 404]);
  });

  it.each([
    [LOGIN, 415],
    [{}, 401],
  ])('refuses a download with the headers %o', async (headers, status) => {
    const grid = await startFileGrid();
    expect((await grid.transfer((await grid.fileop('getgriddata')).url, { headers })).status).toBe(
      status,
    );
  });

  it('can name its own host', async () => {
    const grid = await startFileGrid({ behaviour: { foreignFileHost: false } });
    expect(new URL((await grid.fileop('getgriddata')).url).origin).toBe(grid.simulator.url);
  });

  it('refuses a token without its line breaks', async () => {
    const grid = await startFileGrid();
    const { token } = await grid.fileop('getgriddata');
    await expect(grid.fileop('downloadcomplete', { token: token.trim() })).rejects.toThrow(
      'Invalid token',
    );
  });

  it('exports networks as CSV', async () => {
    const grid = await startFileGrid();
    await grid.put(grid.network, { comment: 'a, b', extattrs: { Site: { value: 'Bergen' } } });
    expect(await grid.download('csv_export', { _object: 'network' })).toBe(
      'header-network,address*,netmask*,network_view,comment,disabled,EA-Site\nnetwork,10.9.0.0,255.255.255.0,default,"a, b",,Bergen\n',
    );
  });

  it('writes a search to the file distribution', async () => {
    const grid = await startFileGrid();
    const _ref = grid.host('a');
    grid.host('b');
    await grid.fileop('read', {
      _encoding: 'JSON',
      _filename: 'a.json',
      _object: 'record:host',
      _return_fields: 'name',
      'name~': '^a',
    });
    expect(JSON.parse(grid.simulator.distributedFiles.get('wapi_output/a.json'))).toEqual([
      { _ref, name: 'a.corp.test' },
    ]);
  });
});

describe('uploads', () => {
  const certificate = { certificate_usage: 'EAP_CA', member: 'gm.example.com' };

  it('takes a certificate, once', async () => {
    const grid = await startFileGrid();
    const bytes = Buffer.from([0, 13, 10, 255, 45, 45]);
    const token = await grid.upload(bytes);
    expect(await grid.fileop('uploadcertificate', { ...certificate, token })).toEqual({});
    expect(grid.simulator.uploads).toEqual([
      { name: 'sent.dat', size: 6, sha256: createHash('sha256').update(bytes).digest('hex') },
    ]);
    await expect(grid.fileop('uploadcertificate', { ...certificate, token })).rejects.toThrow(
      'Invalid token',
    );
  });

  it('keeps nothing of a form that is cut short', async () => {
    const grid = await startFileGrid();
    const headers = { ...LOGIN, 'content-type': 'multipart/form-data; boundary=x' };
    const body = '--x\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\nabc';
    const { status } = await grid.transfer((await grid.fileop('uploadinit')).url, {
      method: 'POST',
      headers,
      body,
    });
    expect([status, grid.simulator.uploads]).toEqual([400, []]);
  });

  it('takes only multipart forms', async () => {
    const grid = await startFileGrid();
    const { token, url } = await grid.fileop('uploadinit');
    expect((await grid.transfer(url, { method: 'POST', headers: LOGIN, body: 'raw' })).status).toBe(
      415,
    );
    await expect(grid.fileop('uploadcertificate', { ...certificate, token })).rejects.toThrow(
      'No file',
    );
  });
});

describe('a CSV import', () => {
  const HEADER = 'header-hostrecord,fqdn*,addresses,comment';
  const LINES = [
    HEADER,
    'hostrecord,a.corp.test,10.9.0.1',
    'hostrecord,b.other.test,10.9.0.2',
    'hostrecord,c.corp.test,10.9.0.3',
  ];

  it('shows its progress, and logs the lines that failed', async () => {
    const grid = await startFileGrid();
    const polls = await grid.importCsv(LINES, { action: 'START', on_error: 'CONTINUE' });
    expect(polls).toMatchObject([
      { status: 'RUNNING', lines_processed: 1 },
      { status: 'COMPLETED', lines_processed: 3, lines_failed: 1 },
    ]);
    expect(pluck(await grid.get('record:host'), 'name')).toEqual(['a.corp.test', 'c.corp.test']);
    expect(await grid.download('csv_error_log', { import_id: polls[1].import_id })).toContain(
      'A parent was not found.,hostrecord,b.other.test',
    );
  });

  it.each([
    [{ on_error: 'STOP' }, 'FAILED', 1],
    [{ on_error: 'CONTINUE', action: 'TEST' }, 'TEST_COMPLETED', 0],
  ])('with %o ends as %s', async (settings, status, hosts) => {
    const grid = await startFileGrid();
    expect((await grid.importCsv(LINES, settings))[1]).toMatchObject({ status, lines_failed: 1 });
    expect(await grid.get('record:host')).toHaveLength(hosts);
  });

  it.each([
    [{ operation: 'UPDATE', update_method: 'OVERRIDE' }, ['new']],
    [{ operation: 'UPDATE', update_method: 'MERGE' }, ['old']],
    [{ operation: 'DELETE' }, []],
  ])('with %o leaves the comments %j', async (settings, comments) => {
    const grid = await startFileGrid();
    grid.host('a', '10.9.0.1', { comment: 'old' });
    await grid.importCsv([HEADER, 'hostrecord,a.corp.test,,new'], settings);
    expect(pluck(await grid.get('record:host?_return_fields=comment'), 'comment')).toEqual(
      comments,
    );
  });

  it.each(['record:host', 'network'])('restores what an export of %s holds', async (type) => {
    const grid = await startFileGrid();
    const ref =
      type === 'network'
        ? grid.network
        : grid.host('a', '10.9.0.1', { aliases: ['b', 'c'], ttl: 5, use_ttl: true });
    await grid.put(ref, { comment: 'say "hi"', extattrs: { Site: { value: 'Bergen' } } });
    const exported = await grid.download('csv_export', { _object: type });
    await grid.delete(ref);
    await grid.importCsv([exported]);
    expect(await grid.download('csv_export', { _object: type })).toBe(exported);
  });

  it('can be stopped', async () => {
    const grid = await startFileGrid();
    const { csv_import_task: task } = await grid.fileop('csv_import', {
      token: await grid.upload(LINES.join('\n')),
    });
    await grid.post(`${task._ref}?_function=stop`);
    expect(await grid.get(task._ref)).toMatchObject({ status: 'STOPPED', lines_processed: 1 });
  });
});
