import fc from 'fast-check';
import { expect, it } from 'vitest';
import { READ, setUp, WRITE } from './scripted-grid.js';

const text = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.string({ unit: fc.constantFrom(...'&=?#+% /.\\\r\n*~:') }),
);

it('delivers any query name and value as that text', async () => {
  const { alice, seen } = await setUp();
  const property = fc.asyncProperty(fc.array(fc.tuple(text, text)), async (query) => {
    await alice.send({ ...READ, query });
    const url = new URL(seen.at(-1)!.url, 'http://grid');
    expect([url.pathname, [...url.searchParams]]).toEqual(['/wapi/v2.12/network', query]);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

it('delivers any text in a body', async () => {
  const { alice, seen } = await setUp();
  const property = fc.asyncProperty(text, async (comment) => {
    await alice.send({ ...WRITE, body: { comment } });
    expect(JSON.parse(seen.at(-1)!.body.toString())).toEqual({ comment });
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

it('refuses half a surrogate pair in a query', async () => {
  const { alice, seen } = await setUp();
  const sent = alice.send({ ...READ, query: [['comment', '\ud800']] });
  await expect(sent).rejects.toMatchObject({ code: 'BAD_USER_INPUT' });
  expect(seen).toEqual([]);
});

it('reads a character that is split between two chunks', async () => {
  const bytes = Buffer.from('"é"');
  const { alice } = await setUp((response) =>
    response.write(bytes.subarray(0, 2), () => response.end(bytes.subarray(2))),
  );
  expect(await alice.send(READ)).toBe('é');
});
