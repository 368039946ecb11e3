import { Semaphore } from 'async-mutex';
import { z } from 'zod';
import { isRefusal } from '../wapi/batching/read.js';
import type { WapiConnection } from '../wapi/connection.js';
import { GatewayError } from '../wapi/gateway-error.js';
import type { Json } from '../wapi/json.js';
import { refuseSlips } from './name-pattern.js';
import {
  describeFault,
  type ObjectSchema,
  objectSchema,
  type Snapshot,
  wapiTypeName,
} from './snapshot.js';
import { checkTypePatterns, exposureMatcher } from './type-pattern.js';

export interface IntrospectOptions {
  readonly wapiVersion: string;
  /** A `WAPI_OBJECTS` list. */
  readonly objects?: string | undefined;
  /** On a reload, the types being served: to lose one that the grid still lists is a failure. */
  readonly requiredTypes?: readonly string[] | undefined;
  readonly concurrency: number;
  readonly onProgress?: ((done: number, total: number) => void) | undefined;
  readonly onWarning: (message: string) => void;
}

type Query = readonly (readonly [string, string])[];

const VERSION_1: Query = [['_schema', '1']];
const VERSION_2: Query = [
  ...VERSION_1,
  ['_schema_version', '2'],
  ['_schema_searchable', '1'],
  ['_get_doc', '1'],
];

const rootSchema = z.object({ supported_objects: z.array(z.string()) });

/** Reads `_schema` for every exposed type. A type that the grid will not describe is skipped. */
export async function introspect(
  connection: WapiConnection,
  options: IntrospectOptions,
): Promise<Snapshot> {
  const get = (path: string, query: Query): Promise<Json> =>
    connection.send({ method: 'GET', path, query, effect: 'read' });
  const allTypes = listTypes(await get('', VERSION_1));
  // The model gives the warnings, also when it is built from a saved snapshot.
  refuseSlips('WAPI_OBJECTS', checkTypePatterns(options.objects ?? '', allTypes), undefined);
  const exposed = allTypes.filter(exposureMatcher(options.objects));

  const grid = { describesStructs: false, refusesVersion2: false };
  const describe = async (type: string): Promise<Json> => {
    if (grid.refusesVersion2) return get(type, VERSION_1);
    try {
      const answer = await get(type, VERSION_2);
      grid.describesStructs = true;
      return answer;
    } catch (error) {
      // After any other failure, version 1 would quietly turn this type's structs into JSON.
      const isUnknownArgument = isRefusal(error) && error.code === 'BAD_USER_INPUT';
      if (!isUnknownArgument || grid.describesStructs) throw error;
      const answer = await get(type, VERSION_1);
      grid.refusesVersion2 = /_schema_|_get_doc/.test(error.wapi?.text ?? '');
      if (grid.refusesVersion2 || !options.requiredTypes?.includes(type)) return answer;
      throw error;
    }
  };

  const found = new Map<string, ObjectSchema>();
  const slots = new Semaphore(options.concurrency);
  let done = 0;
  const readOne = async (type: string): Promise<void> => {
    const fault = await describe(type).then(
      (answer) => {
        const parsed = objectSchema.safeParse(answer);
        if (parsed.success) found.set(type, parsed.data);
        return parsed.error && describeFault(parsed.error);
      },
      (error: unknown) => {
        if (isRefusal(error)) return error.message;
        throw error;
      },
    );
    if (fault !== undefined && options.requiredTypes?.includes(type)) {
      throw new GatewayError('GRID_ERROR', `The _schema of "${type}" failed: ${fault}`);
    }
    if (fault !== undefined) {
      options.onWarning(`Skipped "${type}", whose _schema failed: ${fault}`);
    }
    options.onProgress?.(++done, exposed.length);
  };
  try {
    await Promise.all(exposed.map((type) => slots.runExclusive(() => readOne(type))));
  } finally {
    slots.cancel();
  }
  if (found.size === 0) {
    throw new GatewayError(
      'GRID_ERROR',
      "The grid described no object type; check WAPI_OBJECTS and the account's permissions.",
    );
  }
  const objects = Object.fromEntries([...found].sort(([a], [b]) => (a < b ? -1 : 1)));
  const otherTypes = allTypes.filter((type) => !found.has(type)).sort();
  return { formatVersion: 1, wapiVersion: options.wapiVersion, objects, otherTypes };
}

function listTypes(root: Json): string[] {
  const parsed = rootSchema.safeParse(root);
  if (!parsed.success) {
    throw new GatewayError(
      'GRID_ERROR',
      'The server did not list its object types; check that WAPI_URL names a grid with WAPI 1.7.5 or later.',
    );
  }
  // A grid lists `request` and refuses to describe it.
  return parsed.data.supported_objects.filter(
    (type) => type !== 'request' && wapiTypeName.safeParse(type).success,
  );
}
