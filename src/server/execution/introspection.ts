import { setImmediate as nextTurn } from 'node:timers/promises';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import {
  execute,
  Kind,
  type ExecutionArgs,
  type ExecutionResult,
  type FormattedExecutionResult,
  type GraphQLNamedType,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import { LRUCache } from 'lru-cache';
import { runInTurns } from '../../model/pausable.js';
import { BYTES_PER_CHARACTER } from './check-document.js';
import { serializing } from './large-json.js';

const CACHE_BYTES = 32 * 1024 * 1024;
/** How much is done before other requests get a turn: a few milliseconds of work. */
const MEMBERS_A_TURN = 150;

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

/**
 * `__schema.types` lists the values of the schema's type map, and graphql-js waits for an entry
 * that is a promise. So it is shown a schema whose types arrive a few at a time.
 */
async function executeInTurns(args: ExecutionArgs): Promise<ExecutionResult> {
  const { schema } = args;
  const getTypeMap = (): Record<string, Promise<GraphQLNamedType>> => {
    let turn = Promise.resolve();
    let members = 0;
    const entries = Object.values(schema.getTypeMap()).map((type) => {
      members += 1 + ('getFields' in type ? Object.keys(type.getFields()).length : 0);
      if (members > MEMBERS_A_TURN) {
        turn = turn.then(() => nextTurn());
        members = 0;
      }
      return [type.name, turn.then(() => type)] as const;
    });
    return Object.fromEntries(entries);
  };
  const slowed = new Proxy<GraphQLSchema>(schema, {
    get(target, name): unknown {
      if (name === 'getTypeMap') return getTypeMap;
      return name === 'getType' ? target.getType.bind(target) : Reflect.get(target, name);
    },
  });
  return execute({ ...args, schema: slowed });
}
