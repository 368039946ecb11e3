import { hash } from 'node:crypto';
import {
  css,
  editorWorkerService,
  graphqlWorker,
  js,
  jsonWorker,
} from '@graphql-yoga/render-graphiql/graphiql';

/** GraphiQL as Yoga builds it, with its editor's workers. The fonts are inside the style sheet. */
export const GRAPHIQL_FILES: ReadonlyMap<string, string> = new Map([
  ['graphiql.js', js],
  ['graphiql.css', css],
  ['editor-worker.js', editorWorkerService],
  ['json-worker.js', jsonWorker],
  ['graphql-worker.js', graphqlWorker],
]);

/** The query string of those files. It changes when they do, so a browser may keep them for good. */
export const GRAPHIQL_VERSION = `?v=${hash('sha256', [...GRAPHIQL_FILES.values()].join('')).slice(0, 12)}`;
