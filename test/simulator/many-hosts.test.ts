import { expect, it } from 'vitest';
import { startGrid } from './start-grid.js';

it('adds as many hosts as asked, and pages through each once', async () => {
  const grid = await startGrid({ hosts: 1100 });
  const first = await grid.get('record:host?_paging=1&_return_as_object=1&_max_results=1000');
  const second = await grid.get(`record:host?_page_id=${first.next_page_id}`);
  expect(new Set([...first.result, ...second.result].map(({ name }) => name)).size).toBe(1100);
  expect(await grid.get('network?network~=^100')).toHaveLength(5);
});
