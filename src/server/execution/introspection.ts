import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import {
  Kind,
  type ExecutionArgs,
  type ExecutionResult,
  type FormattedExecutionResult,
  type OperationDefinitionNode,
} from 'graphql';
import { LRUCache } from 'lru-cache';
import { runInTurns } from '../../model/pausable.js';
import { BYTES_PER_CHARACTER } from './check-document.js';
import { executeInTurns } from './introspect-in-turns.js';
import { serializing } from './large-json.js';

const CACHE_BYTES = 32 * 1024 * 1024;

/** A result as it goes out. */
export interface Serialized {
  readonly plain: Buffer<ArrayBuffer>;
  readonly gzipped: Buffer<ArrayBuffer>;
}

interface Kept extends Serialized {
  readonly data: NonNullable<ExecutionResult['data']>;
}

const keptByData = new WeakMap<object, Serialized>();

/** The bytes of a result, if it holds kept data and nothing else. */
export function serializedOf(result: FormattedExecutionResult): Serialized | undefined {
  const { data, errors, extensions } = result;
  return data && !errors && !extensions ? keptByData.get(data) : undefined;
}

/** It asks about the schema alone, so its result is the same for everyone. */
export function isIntrospection({ selectionSet }: OperationDefinitionNode): boolean {
  return selectionSet.selections.every(
    (field) => field.kind === Kind.FIELD && field.name.value.startsWith('__'),
  );
}

/** Introspection takes megabytes and most of a second, and editors ask for it over and over. */
export class Introspections {
  private readonly underWay = new Map<OperationDefinitionNode, Promise<ExecutionResult>>();
  private readonly kept = new LRUCache<OperationDefinitionNode, Kept>({
    max: 100,
    maxSize: CACHE_BYTES,
    sizeCalculation: ({ plain, gzipped }, { loc }) =>
      plain.length + gzipped.length + (loc?.source.body.length ?? 0) * BYTES_PER_CHARACTER,
  });

  async run(args: ExecutionArgs, definition: OperationDefinitionNode): Promise<ExecutionResult> {
    // A long document has no `loc`, and would weigh on the cache unseen.
    if (definition.variableDefinitions?.length || !definition.loc) return executeInTurns(args);
    const kept = this.kept.get(definition);
    if (kept) return { data: kept.data };
    let result = this.underWay.get(definition);
    if (!result) {
      result = this.runAndKeep(args, definition).finally(() => this.underWay.delete(definition));
      this.underWay.set(definition, result);
    }
    return { ...(await result) };
  }

  private async runAndKeep(
    args: ExecutionArgs,
    definition: OperationDefinitionNode,
  ): Promise<ExecutionResult> {
    const result = await executeInTurns(args);
    if (result.errors || !result.data) return result;
    const plain = await runInTurns(serializing(result));
    const data = readOnDemand(plain, Object.keys(result.data));
    const kept = { data, plain, gzipped: await promisify(gzip)(plain) };
    keptByData.set(data, kept);
    this.kept.set(definition, kept);
    return { data };
  }
}

/** As objects the data takes many times the memory of its text, and only a plugin looks into it. */
function readOnDemand(plain: Buffer, fields: readonly string[]): Kept['data'] {
  const parse: (text: string) => { data: Kept['data'] } = JSON.parse;
  const getters = fields.map((field): [string, PropertyDescriptor] => [
    field,
    { enumerable: true, get: () => parse(plain.toString()).data[field] },
  ]);
  return Object.defineProperties({}, Object.fromEntries(getters));
}
