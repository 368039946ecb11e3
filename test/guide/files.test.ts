import { createHash } from 'node:crypto';
import { beforeAll, expect, it, vi } from 'vitest';
import { hostAt, MASTER, onEachGrid, sorted } from './each-grid.js';

const BACKUP_BYTES = 100_000;

onEachGrid(
  ({ started, data, read, seed }) => {
    beforeAll(() => {
      seed('zone_auth', { fqdn: 'listed.example.org' });
      const extattrs = { Building: { value: 'Barn' } };
      seed('record:host', hostAt('pump.listed', '10.53.0.1', { extattrs }));
      seed('record:host', hostAt('silo', '10.53.0.2'));
    });

    async function post(route: string, body?: BodyInit) {
      const response = await started().gateway.fetch(`http://localhost/files/${route}`, {
        method: 'POST',
        body,
      });
      if (!response.ok) throw new Error(await response.text());
      return response;
    }
    const expectCopyDeleted = () =>
      vi.waitFor(() => expect(started().simulator.openDownloads).toBe(0), 30_000);

    it("downloads a backup, and has the grid's copy deleted [ex. 171-173]", async () => {
      expect((await (await post('backup')).arrayBuffer()).byteLength).toBe(BACKUP_BYTES);
      await expectCopyDeleted();
    });

    it("exports hosts as CSV, and has the grid's copy deleted [ex. 174-176]", async () => {
      const csv = await (await post('csv-export?_object=record:host')).text();
      expect(csv).toMatch(/^header-hostrecord,/);
      for (const { name } of await read('record:host')) expect(csv).toContain(name);
      await expectCopyDeleted();
    });

    const SEARCH = '_object=record:host&_return_fields=name,extattrs&zone=listed.example.org';
    const searched = () => read('record:host?_return_fields=name,extattrs&zone=listed.example.org');

    it("exports a search to the grid's file distribution [ex. 177]", async () => {
      await post(`search-export?${SEARCH}&_encoding=JSON&_filename=listed.json`);
      const file = started().simulator.distributedFiles.get('wapi_output/listed.json');
      expect(JSON.parse(file)).toEqual(await searched());
    });

    it('exports a search to the caller', async () => {
      const hosts = await (await post(`search-export?${SEARCH}`)).json();
      expect(sorted(hosts, 'name')).toEqual(['pump.listed.example.org']);
      expect(hosts).toEqual(await searched());
    });

    it('uploads a certificate unchanged [ex. 178-180]', async () => {
      const pem = '-----BEGIN CERTIFICATE-----\r\nbm90IHJlYWw=\n-----END CERTIFICATE-----\n';
      await post(`certificate?certificate_usage=EAP_CA&member=${MASTER.name}`, pem);
      expect(started().simulator.uploads.at(-1)).toMatchObject({
        sha256: createHash('sha256').update(pem).digest('hex'),
      });
    });

    it('imports CSV, with its progress and the lines that failed [ex. 181-183]', async () => {
      const csv = [
        'header-hostrecord,fqdn*,addresses',
        'hostrecord,lost.nowhere.test,10.53.0.3',
        'hostrecord,mill.example.org,10.53.0.4',
      ].join('\n');
      const route = 'csv-import?action=START&on_error=CONTINUE&update_method=MERGE';
      const { id, importId } = await (await post(route, csv)).json();
      await vi.waitFor(async () => {
        expect(
          await data(`{ csvImportTask(id: "${id}") { status linesProcessed linesFailed } }`),
        ).toEqual({ csvImportTask: { status: 'COMPLETED', linesProcessed: 2, linesFailed: 1 } });
      }, 30_000);
      expect(await read('record:host?name=mill.example.org')).toHaveLength(1);
      const failed = await (await post(`csv-import-errors?import_id=${importId}`)).text();
      expect(failed).toContain('lost.nowhere.test');
      expect(failed).not.toContain('mill.example.org');
    });
  },
  { simulator: { backupBytes: BACKUP_BYTES } },
);
