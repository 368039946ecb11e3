import { expect } from 'vitest';

export const CHANGES = `query ($types: [String!]!, $first: Int, $after: String) {
  changes(types: $types, first: $first, after: $after) {
    events { key type deleted node { id ... on Host { name comment } ... on Network { network comment } } }
    cursor
    hasMore
  }
}`;

export const FEED_OBJECTS = 'record:host,record:a,network,zone_auth,view,networkview,grid';

/** A copy of some types that is kept by the feed alone, as a client would keep it. */
export function copyOf(grid, types) {
  const copy = {
    objects: new Map(),
    cursor: undefined,
    pages: [],
    /** Applies one page, and tells whether there are more. */
    async readPage(first) {
      const { changes } = await grid.data(CHANGES, { types, first, after: copy.cursor });
      expect(changes.events.length).toBeLessThanOrEqual(first);
      for (const { key, deleted, node } of changes.events) {
        if (deleted) copy.objects.delete(key);
        else copy.objects.set(key, node);
      }
      copy.pages.push(changes);
      copy.cursor = changes.cursor;
      return changes.hasMore;
    },
    async catchUp(first = 100) {
      while (await copy.readPage(first));
      return copy;
    },
    names: () => [...copy.objects.values()].map((node) => node.name ?? node.network).sort(),
  };
  return copy;
}

export const hostData = (index) => ({
  name: `h${index}.example.com`,
  ipv4addrs: [{ ipv4addr: `10.9.${Math.floor(index / 250)}.${(index % 250) + 1}` }],
});

/** One write of many hosts, past the gateway. Gives their refs. */
export function writeHosts(grid, from, count) {
  const members = Array.from({ length: count }, (_, index) => ({
    method: 'POST',
    object: 'record:host',
    data: hostData(from + index),
  }));
  return grid.rest('POST', 'request', members);
}
