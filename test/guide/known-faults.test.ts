// Faults that users of other Infoblox clients have met. The one about inherited attributes is in
// attributes.test.ts.
import { expect, it } from 'vitest';
import { writesIn } from '../support/seeds.js';
import { addressesOf, hostAt, onEachGrid, sorted } from './each-grid.js';

onEachGrid(({ data, write, read, seed, run }) => {
  it.each([
    ['updateARecord', 'a1', ''],
    ['upsertARecord', 'a2', 'view: "default", ipv4addr: "10.57.0.1"'],
  ])('%s of a comment sends no create-only field', async (mutation, label, same) => {
    const name = `${label}.example.org`;
    const ref = seed('record:a', { name, ipv4addr: '10.57.0.1' });
    const { calls } = await run(`mutation { ${mutation}(
      where: { name: { eq: "${name}" }, view: { eq: "default" } }, input: { comment: "Moved" ${same} }
    ) { id } }`);
    expect(writesIn(calls).map((sent) => 'view' in sent.data)).toEqual([false]);
    expect(await read(ref, 'comment')).toMatchObject({ comment: 'Moved' });
  });

  it('sets DHCP option 60, and sends use_option only where it is given', async () => {
    const ref = seed('network', { network: '10.57.1.0/24' });
    const { calls } = await run(`mutation { updateNetwork(id: "${ref}", input: { options: [
      { num: 60, value: "PXEClient" }
      { name: "routers", value: "10.57.1.1", useOption: true }
    ] }) { id } }`);
    expect(writesIn(calls)[0].data.options).toEqual([
      { num: 60, value: 'PXEClient' },
      { name: 'routers', value: '10.57.1.1', use_option: true },
    ]);
    expect((await read(ref, 'options')).options).toContainEqual(
      expect.objectContaining({ num: 60, value: 'PXEClient' }),
    );
  });

  it('takes back the DHCP options as it gave them, null for use_option included', async () => {
    const { id, network } = await write(`createNetwork(input: {
      network: "10.57.2.0/24", options: [{ num: 60, value: "PXEClient" }]
    }) { id network { options { name num value vendorClass useOption } } }`);
    const before = await read(id, 'options');
    await data(
      `mutation ($options: [DhcpOptionInput!]) { updateNetwork(id: "${id}", input: { options: $options }) { id } }`,
      network,
    );
    expect(await read(id, 'options')).toEqual(before);
  });

  it.each([
    ['TxtRecord', 'record:txt', 'text', ['first', 'second']],
    ['ARecord', 'record:a', 'ipv4addr', ['10.57.0.2', '10.57.0.3']],
  ])(
    'leaves the first %s of a name alone when a second comes',
    async (type, wapi, field, values) => {
      for (const value of values) {
        await write(
          `create${type}(input: { name: "twice.example.org", ${field}: "${value}" }) { id }`,
        );
      }
      expect(sorted(await read(`${wapi}?name=twice.example.org`), field)).toEqual(values);
    },
  );

  it.each([
    'say "cheese"',
    'v=DMARC1; p=reject; rua=mailto:abuse@example.org',
    '"v=DKIM1; k=rsa; " "p=QUJD+/=="',
    'back\\slash  and two spaces',
  ])('keeps the TXT data %s as it is', async (text) => {
    const { made } = await data(
      `mutation ($text: String) {
        made: createTxtRecord(input: { name: "txt.example.org", text: $text }) { id txtRecord { text } }
      }`,
      { text },
    );
    expect(await read(made.id)).toMatchObject({ text });
    expect(made.txtRecord).toEqual({ text });
    expect(
      await data('query ($text: String) { txtRecord(text: $text) { id text } }', { text }),
    ).toEqual({ txtRecord: { id: made.id, text } });
  });

  it('leaves one host with one address after ten upserts at once, and one more', async () => {
    seed('network', { network: '10.57.3.0/24' });
    const upsert = () =>
      write(`upsertHost(where: { name: { eq: "once.example.org" } }, input: {
        ipv4addrs: [{ nextAvailableIp: { network: "10.57.3.0/24" } }]
      }) { host { ipv4addrs { ipv4addr } } }`);
    const answers = [...(await Promise.all(Array.from({ length: 10 }, upsert))), await upsert()];
    expect(answers.map(({ host }) => addressesOf(host))).toEqual(Array(11).fill(['10.57.3.1']));
    expect(await read('record:host?name=once.example.org')).toMatchObject([
      hostAt('once', '10.57.3.1'),
    ]);
  });
});
