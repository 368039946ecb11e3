import { z } from 'zod';
import { toError } from '../wapi/gateway-error.js';
import { type Pausable, runAtOnce } from './pausable.js';

/** One field of a `_schema` answer, in schema version 1 or 2. */
export interface FieldSchema {
  name: string;
  type: string[];
  is_array?: boolean | undefined;
  supports?: string | undefined;
  standard_field?: boolean | undefined;
  searchable_by?: string | undefined;
  enum_values?: (string | number)[] | undefined;
  overridden_by?: string | undefined;
  supports_inline_funccall?: boolean | undefined;
  wapi_primitive?: string | undefined;
  doc?: string | undefined;
  schema?:
    | {
        fields?: FieldSchema[] | undefined;
        input_fields?: FieldSchema[] | undefined;
        output_fields?: FieldSchema[] | undefined;
      }
    | undefined;
}

export interface ObjectSchema {
  fields: FieldSchema[];
  restrictions?: string[] | undefined;
  schema_version?: string | undefined;
  doc?: string | undefined;
}

/** The only stored format. A later version must keep opening this one. */
export interface Snapshot {
  formatVersion: 1;
  wapiVersion: string;
  objects: Record<string, ObjectSchema>;
  /** The types that the grid has and `objects` lacks. Release 0.1.0 did not save them. */
  otherTypes?: string[] | undefined;
}

// Loose objects, so that a snapshot keeps what a grid says beyond what the gateway reads.
const fieldList: z.ZodType<FieldSchema[]> = z.array(
  z.looseObject({
    name: z.string().min(1),
    type: z.array(z.string()),
    is_array: z.boolean().optional(),
    supports: z.string().optional(),
    standard_field: z.boolean().optional(),
    searchable_by: z.string().optional(),
    enum_values: z.array(z.union([z.string(), z.number()])).optional(),
    overridden_by: z.string().optional(),
    supports_inline_funccall: z.boolean().optional(),
    wapi_primitive: z.string().optional(),
    doc: z.string().optional(),
    schema: z
      .lazy(() =>
        z.looseObject({
          fields: fieldList.optional(),
          input_fields: fieldList.optional(),
          output_fields: fieldList.optional(),
        }),
      )
      .optional(),
  }),
);

export const objectSchema: z.ZodType<ObjectSchema> = z.looseObject({
  fields: fieldList,
  restrictions: z.array(z.string()).optional(),
  schema_version: z.string().optional(),
  doc: z.string().optional(),
});

/** A type's name becomes a URL path. */
export const wapiTypeName = z.string().regex(/^[a-z][a-z0-9_:]*$/);

const outline = z.object({
  formatVersion: z.literal(1, 'this release reads format version 1 only'),
  wapiVersion: z.string().regex(/^\d+(\.\d+)+$/, 'expected a version such as "2.12"'),
  objects: z.record(wapiTypeName, z.unknown()),
  otherTypes: z.array(wapiTypeName).optional(),
});

export function describeFault(
  { issues: [issue] }: z.ZodError,
  within: readonly string[] = [],
): string {
  const path = [...within, ...(issue?.path ?? [])].join('.');
  return `${path || 'top level'}: ${issue?.message ?? 'invalid'}`;
}

export function checkSnapshot(value: unknown): Snapshot {
  return runAtOnce(checkingSnapshot(value));
}

export function* checkingSnapshot(value: unknown): Pausable<Snapshot> {
  const check = <Shape>(schema: z.ZodType<Shape>, part: unknown, within: string[]): Shape => {
    const parsed = schema.safeParse(part);
    if (parsed.success) return parsed.data;
    throw new Error(
      `This is not a schema snapshot (${describeFault(parsed.error, within)}); save one with "wapi-graphql introspect".`,
    );
  };
  const snapshot = check(outline, value, []);
  const objects: Snapshot['objects'] = {};
  for (const [wapiType, object] of Object.entries(snapshot.objects)) {
    objects[wapiType] = check(objectSchema, object, ['objects', wapiType]);
    yield;
  }
  return { ...snapshot, objects };
}

export function parseSnapshot(text: string): Snapshot {
  return checkSnapshot(parseSnapshotJson(text));
}

/** The value in a snapshot's file, not yet checked. */
export function parseSnapshotJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const cause = toError(error).message.replace(/\s+/g, ' ');
    throw new Error(`The schema snapshot is not valid JSON (${cause}).`, { cause: error });
  }
}
