import type { ExecutionArgs, OperationDefinitionNode } from 'graphql';
import { LRUCache } from 'lru-cache';
import type { GatewayConfig } from '../options/gateway-options.js';
import { BYTES_PER_CHARACTER } from './check-document.js';
import { compileQuery, type Executor } from './compile-query.js';
import { measureDocument } from './measure-document.js';

const CACHE_BYTES = 32 * 1024 * 1024;
/** Rough weights in memory. */
const BYTES_PER_FIELD = 6000;
const BYTES_PER_VARIABLE = 30_000;
const MOST_FIELDS = 1000;
/** Compiling costs as much as many runs, so a query first shows that it is not a one-off. */
const RUNS_BEFORE_COMPILING = 3;

/**
 * The compiled forms of one schema's queries. A query is known by its node, which lasts as long as
 * Yoga keeps its document. Envelop's plugin for graphql-jit would compile every query, at first
 * sight, and keep it whatever its size.
 */
export class CompiledQueries {
  private readonly runs = new WeakMap<OperationDefinitionNode, number>();
  private readonly compiled = new LRUCache<OperationDefinitionNode, Executor>({
    max: 1000,
    maxSize: CACHE_BYTES,
  });

  constructor(
    private readonly config: Pick<GatewayConfig, 'jit' | 'limits'>,
    private readonly interpret: Executor,
  ) {}

  executorFor(args: ExecutionArgs, definition: OperationDefinitionNode): Executor {
    const known = this.compiled.get(definition);
    if (known) return known;
    const runs = (this.runs.get(definition) ?? 0) + 1;
    this.runs.set(definition, runs);
    const isDue = runs === (this.config.jit === 'always' ? 1 : RUNS_BEFORE_COMPILING + 1);
    return (isDue ? this.compile(args, definition) : undefined) ?? this.interpret;
  }

  private compile(args: ExecutionArgs, definition: OperationDefinitionNode): Executor | undefined {
    // graphql-jit finds the locations of errors as it compiles, and a long document has none.
    if (!definition.loc) return undefined;
    // A plugin may have added to the document since it was held to the limits.
    const unlimited = { maxFields: Infinity, maxAliases: Infinity, maxMergeCost: Infinity };
    const { fields } = measureDocument(args.document, { ...this.config.limits, ...unlimited });
    const executor = fields <= MOST_FIELDS && compileQuery(args, definition, this.interpret);
    if (!executor) return undefined;
    const size =
      definition.loc.source.body.length * BYTES_PER_CHARACTER +
      fields * BYTES_PER_FIELD +
      (definition.variableDefinitions?.length ?? 0) * BYTES_PER_VARIABLE;
    this.compiled.set(definition, executor, { size });
    // Should it be pushed out of the cache, it can earn its place again.
    if (this.compiled.has(definition)) this.runs.delete(definition);
    return executor;
  }
}
