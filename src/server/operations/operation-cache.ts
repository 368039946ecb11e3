import { execute, OperationTypeNode, type GraphQLSchema } from 'graphql';
import { LRUCache } from 'lru-cache';
import type { GatewayConfig } from '../options/gateway-options.js';
import { MOST_VARIABLE_ERRORS } from './check-variables.js';
import { compileCost } from './compile-cost.js';
import { prepareOperation, type Executor, type PreparedOperation } from './prepare-operation.js';

const CACHE_BYTES = 32 * 1024 * 1024;
/** Rough weights in memory: of a character of a parsed query, and of a field of a compiled one. */
const BYTES_PER_CHARACTER = 100;
const BYTES_PER_COMPILED_FIELD = 6000;
const BYTES_PER_COMPILED_VARIABLE = 30_000;
const MOST_COMPILED_FIELDS = 1000;
/** Compiling costs as much as many runs, so a query first shows that it is not a one-off. */
const RUNS_BEFORE_COMPILING = 3;

export interface CachedOperation extends PreparedOperation {
  readonly key: string;
  execute: Executor;
  runs: number;
}

/** Keeps recent operations parsed, validated and, once they repeat, compiled. */
export class OperationCache {
  private readonly operations = new LRUCache<string, CachedOperation>({
    max: 1000,
    maxSize: CACHE_BYTES,
  });

  constructor(
    private readonly schema: GraphQLSchema,
    private readonly config: Pick<GatewayConfig, 'jit' | 'limits'>,
  ) {}

  get(
    query: string,
    operationName: string | undefined,
  ): CachedOperation | Promise<CachedOperation> {
    const key = `${JSON.stringify(operationName ?? '')}${query}`;
    const operation = this.operations.get(key) ?? this.add(key, query, operationName);
    operation.runs += 1;
    return this.isDue(operation) ? this.compile(operation) : operation;
  }

  private add(key: string, query: string, operationName: string | undefined): CachedOperation {
    const { schema } = this;
    const prepared = prepareOperation(schema, query, operationName, this.config.limits);
    const { document } = prepared;
    const options = { maxCoercionErrors: MOST_VARIABLE_ERRORS };
    const operation: CachedOperation = {
      ...prepared,
      key,
      runs: 0,
      execute: (contextValue, variableValues) =>
        execute({ schema, document, operationName, contextValue, variableValues, options }),
    };
    this.operations.set(key, operation, { size: key.length * BYTES_PER_CHARACTER });
    return operation;
  }

  /** A mutation's time goes to the grid, so writes always keep to the reference executor. */
  private isDue({ runs, definition }: CachedOperation): boolean {
    const { jit } = this.config;
    return (
      jit !== false &&
      runs === (jit === 'always' ? 1 : RUNS_BEFORE_COMPILING + 1) &&
      definition.operation === OperationTypeNode.QUERY
    );
  }

  private async compile(operation: CachedOperation): Promise<CachedOperation> {
    const cost = compileCost(this.schema, operation, MOST_COMPILED_FIELDS);
    if (cost === Infinity) return operation;
    const { compileQuery } = await import('./compile-query.js');
    operation.execute = compileQuery(this.schema, operation, operation.execute);
    const { key, definition } = operation;
    const size =
      key.length * BYTES_PER_CHARACTER +
      cost * BYTES_PER_COMPILED_FIELD +
      (definition.variableDefinitions?.length ?? 0) * BYTES_PER_COMPILED_VARIABLE;
    // The cache weighs a value again only when it is new to it.
    this.operations.delete(key);
    this.operations.set(key, operation, { size });
    return operation;
  }
}
