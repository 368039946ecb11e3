export type Route =
  'graphql' | 'files' | 'healthz' | 'readyz' | 'metrics' | 'explorer' | 'root' | 'unknown';

const ROUTES = new Map<string, Route>([
  ['', 'root'],
  ['/graphql', 'graphql'],
  ['/healthz', 'healthz'],
  ['/readyz', 'readyz'],
  ['/metrics', 'metrics'],
  ['/files', 'files'],
]);

/** `target` is a path with its query string. */
export function routeOf(target: string, basePath: string): Route {
  if (!target.startsWith(basePath)) return 'unknown';
  const path = target.slice(basePath.length).replace(/\/?(?:\?.*)?$/s, '');
  if (path.startsWith('/files/')) return 'files';
  if (path.startsWith('/graphql/explorer/')) return 'explorer';
  return ROUTES.get(path) ?? 'unknown';
}

/** Probes, scrapes and strays would drown the log and the metrics. */
export function isCallerRoute(route: Route): boolean {
  return route === 'graphql' || route === 'files';
}
