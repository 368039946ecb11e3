import { expect, it } from 'vitest';
import { startGrid } from './start-grid.js';

async function importFile(content, behaviour = {}) {
  const grid = await startGrid({ behaviour });
  const { token, url } = await grid.post('fileop?_function=uploadinit');
  const body = new FormData();
  body.append('file', new Blob([content]), 'in.csv');
  await fetch(grid.simulator.url + new URL(url).pathname, {
    method: 'POST',
    headers: { authorization: `Basic ${btoa('admin:infoblox')}` },
    body,
  });
  const started = await grid.post('fileop?_function=csv_import', { token, on_error: 'CONTINUE' });
  await grid.get('grid');
  const task = await grid.get(started.csv_import_task._ref);
  return { ...grid, counts: [task.lines_processed, task.lines_failed] };
}

const HEADER = 'header-hostrecord,fqdn*,addresses,comment';
const line = (label) => `hostrecord,${label}.corp.test,10.9.0.5,café`;

it('reads every line of a file with mixed line ends', async () => {
  const grid = await importFile(`${HEADER}\r\n${line('a')}\n${line('b')}\r${line('c')}\r\n\r\n`);
  expect(grid.counts).toEqual([3, 0]);
  expect(await grid.get('record:host?comment=café')).toHaveLength(3);
});

it.each([
  ['a Windows code page', Buffer.from(`${HEADER}\n${line('a')}`, 'latin1'), 'not UTF-8'],
  ['UTF-16', Buffer.from(HEADER, 'utf16le'), 'not UTF-8'],
  ['another separator', HEADER.replaceAll(',', ';'), 'does not use the separator COMMA'],
])('refuses a file in %s', async (_case, content, text) => {
  await expect(importFile(content)).rejects.toThrow(text);
});

it.each([
  [',,,', { emptyCsvLines: 'skipped' }, [1, 0]],
  [',,,', { emptyCsvLines: 'failed' }, [2, 1]],
  ['sep=,', {}, [2, 1]],
  [`${line('b')},surplus`, {}, [2, 1]],
])('counts the line %s with %o as %j', async (odd, behaviour, counts) => {
  expect((await importFile(`${HEADER}\n${odd}\n${line('a')}`, behaviour)).counts).toEqual(counts);
});

it('takes the columns of real files', async () => {
  const grid = await importFile(
    [
      'header-hostrecord,fqdn*,addresses,configure_for_dhcp,mac_address,enable_discovery',
      'hostrecord,a.corp.test,10.9.0.5,TRUE,02:00:00:00:00:01,False',
      'hostrecord,b.corp.test,"10.9.0.6, 10.9.0.7",FALSE,,',
      'header-authzone,fqdn*,zone_format,ns_group',
      'authzone,new.test,FORWARD,main',
      'header-network,address*,netmask*,enable_discovery,EA-Site,EAInherited-Site',
      'network,10.8.0.0,24,True,Oslo,OVERRIDE',
    ].join('\n'),
  );
  expect(grid.counts).toEqual([4, 0]);
  expect(
    await grid.get('record:host?name=a.corp.test&_return_fields%2B=disable_discovery'),
  ).toMatchObject([
    {
      disable_discovery: true,
      ipv4addrs: [{ configure_for_dhcp: true, mac: '02:00:00:00:00:01' }],
    },
  ]);
  expect(await grid.field(await grid.refOf('zone_auth?fqdn=new.test'), 'ns_group')).toBe('main');
});
