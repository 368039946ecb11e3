const RELEASES =
  `1.0 1.1 1.2 1.2.1 1.3 1.4 1.4.1 1.4.2 1.5 1.6 1.6.1 1.7 1.7.1 1.7.2 1.7.3 1.7.4 1.7.5
  2.0 2.1 2.1.1 2.1.2 2.2 2.2.1 2.2.2 2.3 2.3.1 2.4 2.5 2.6 2.6.1 2.7 2.7.1 2.7.2 2.7.3 2.8 2.9
  2.9.1 2.9.5 2.9.7 2.10 2.10.1 2.10.2 2.10.3 2.10.5 2.11 2.11.1 2.11.2 2.11.3 2.12 2.12.1 2.12.2
  2.12.3 2.13 2.13.1 2.13.4 2.13.5 2.13.6 2.13.7`.split(/\s+/);

/** The version in which each feature came. */
export const SINCE = {
  paging: '1.5',
  schema: '1.7.5',
  request: '2.1',
  schemaVersion2: '2.6',
  inheritance: '2.10.2',
};

/** Fields that could be read before they could be searched, by `type.field`. */
export const SEARCHABLE_SINCE: Readonly<Record<string, string>> = { 'lease.network': '2.11' };

export function isAtLeast(version: string, least: string): boolean {
  return version.localeCompare(least, 'en', { numeric: true }) >= 0;
}

/** In string order, as a grid lists them. */
export function versionsUpTo(highest: string): string[] {
  return [
    ...new Set([...RELEASES.filter((release) => isAtLeast(highest, release)), highest]),
  ].sort();
}
