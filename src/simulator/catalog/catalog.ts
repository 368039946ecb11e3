import { readFileSync } from 'node:fs';
import { z } from 'zod';

export interface Field {
  name: string;
  type: string[];
  is_array?: boolean;
  supports: string;
  standard_field?: boolean;
  searchable_by?: string;
  enum_values?: string[];
  overridden_by?: string;
  wapi_primitive?: string;
  supports_inline_funccall?: boolean;
  doc?: string;
  schema?: { fields?: Field[]; input_fields?: Field[]; output_fields?: Field[] };
}

const fields: z.ZodType<Field[]> = z.lazy(() =>
  z.array(
    z.looseObject({
      name: z.string(),
      type: z.array(z.string()),
      is_array: z.boolean().optional(),
      supports: z.string().default('rwu'),
      standard_field: z.boolean().optional(),
      searchable_by: z.string().optional(),
      enum_values: z.array(z.string()).optional(),
      overridden_by: z.string().optional(),
      wapi_primitive: z.string().optional(),
      supports_inline_funccall: z.boolean().optional(),
      doc: z.string().optional(),
      schema: z
        .looseObject({
          fields: fields.optional(),
          input_fields: fields.optional(),
          output_fields: fields.optional(),
        })
        .optional(),
    }),
  ),
);

const catalogShape = z.object({
  formatVersion: z.literal(1),
  wapiVersion: z.string().regex(/^\d+(\.\d+){1,2}$/),
  objects: z.record(
    z.string(),
    z.looseObject({
      restrictions: z.array(z.string()).default([]),
      cloud_additional_restrictions: z.array(z.string()).default([]),
      fields,
    }),
  ),
});

/** A snapshot of a grid's `_schema` answers. */
export type Catalog = z.infer<typeof catalogShape>;

export function checkCatalog(value: unknown): Catalog {
  const result = catalogShape.safeParse(value);
  if (result.success) return result.data;
  const fault = result.error.issues[0];
  const place = fault?.path.join('.') ?? '';
  throw new Error(`The catalog is not a snapshot: ${fault?.message ?? ''} at "${place}".`);
}

/** A copy of the catalog that ships with the simulator, for the caller to change at will. */
export function loadDefaultCatalog(): Catalog {
  // src/ and dist/ both lie beside schema/.
  const file = new URL('../../../schema/catalog.json', import.meta.url);
  return checkCatalog(JSON.parse(readFileSync(file, 'utf8')));
}

let shared: Catalog | undefined;

export function sharedDefaultCatalog(): Catalog {
  return (shared ??= loadDefaultCatalog());
}
