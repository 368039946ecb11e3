import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { execute, type ExecutionResult, type GraphQLSchema } from 'graphql';
import { LRUCache } from 'lru-cache';
import type { CachedOperation } from './operation-cache.js';

const CACHE_BYTES = 32 * 1024 * 1024;

/** A result that has been serialized already. */
export class ConstantAnswer implements ExecutionResult {
  readonly data = null;

  constructor(
    readonly plain: Buffer<ArrayBuffer>,
    readonly gzipped: Buffer<ArrayBuffer>,
  ) {}
}

/** Introspection takes megabytes and most of a second, and editors ask for it over and over. */
export class ConstantAnswers {
  private readonly answers: LRUCache<string, ConstantAnswer, CachedOperation>;

  constructor(schema: GraphQLSchema) {
    this.answers = new LRUCache({
      max: 100,
      maxSize: CACHE_BYTES,
      sizeCalculation: ({ plain, gzipped }, key) => plain.length + gzipped.length + key.length,
      ignoreFetchAbort: true,
      fetchMethod: async (_key, _stale, { context: { document, definition } }) => {
        const result = await execute({ schema, document, operationName: definition.name?.value });
        const plain = Buffer.from(JSON.stringify(result));
        return new ConstantAnswer(plain, await promisify(gzip)(plain));
      },
    });
  }

  get(operation: CachedOperation): Promise<ConstantAnswer> {
    return this.answers.forceFetch(operation.key, { context: operation });
  }
}
