import { readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { takesGzip } from '../request-state.js';
import { GRAPHIQL_FILES, GRAPHIQL_VERSION } from './graphiql-files.js';

const PAGE_FOLDER = new URL('page/', import.meta.url);
const pageFiles = new Set(readdirSync(PAGE_FOLDER));

interface PreparedFile {
  readonly plain: string;
  readonly gzipped: Buffer<ArrayBuffer>;
}

/** Anyone may ask for these, so each is compiled and compressed once. */
const prepared = new Map<string, Promise<PreparedFile>>();

/** One of GraphiQL's files or of the page's own scripts, if the request names one. */
export async function explorerFile(request: Request): Promise<Response | undefined> {
  const { pathname, search } = new URL(request.url);
  const name = pathname.slice(pathname.lastIndexOf('/') + 1);
  const file = prepared.get(name) ?? textOf(name)?.then(prepare);
  if (!file) return undefined;
  prepared.set(name, file);

  const { plain, gzipped } = await file;
  const headers = {
    'content-type': `text/${name.endsWith('.css') ? 'css' : 'javascript'}; charset=utf-8`,
    vary: 'accept-encoding',
    ...(search === GRAPHIQL_VERSION && { 'cache-control': 'max-age=31536000, immutable' }),
  };
  return takesGzip(request)
    ? new Response(gzipped, { headers: { ...headers, 'content-encoding': 'gzip' } })
    : new Response(plain, { headers });
}

function textOf(name: string): Promise<string> | undefined {
  const text = GRAPHIQL_FILES.get(name);
  if (text !== undefined) return Promise.resolve(text);
  if (!name.endsWith('.js')) return undefined;
  if (pageFiles.has(name)) return readPageFile(name);
  // A clone runs from its TypeScript sources. The package has none, so it never needs a compiler.
  const source = name.replace(/\.js$/, '.ts');
  const isSource = pageFiles.has(source) && !source.endsWith('.d.ts');
  return isSource ? readPageFile(source).then(stripTypes) : undefined;
}

function readPageFile(name: string): Promise<string> {
  return readFile(new URL(name, PAGE_FOLDER), 'utf8');
}

async function stripTypes(source: string): Promise<string> {
  const { transform } = await import('esbuild');
  return (await transform(source, { loader: 'ts' })).code;
}

async function prepare(plain: string): Promise<PreparedFile> {
  return { plain, gzipped: await promisify(gzip)(plain) };
}
