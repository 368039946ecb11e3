import type { CodegenConfig } from '@graphql-codegen/cli';

const config = {
  scalars: {
    DateTime: 'string',
    ExtattrValue: 'string | number | (string | number)[]',
    JSON: 'unknown',
    UnsignedInt: 'number',
  },
  // A scalar that is missing above stops the run, where it would quietly become `unknown`.
  strictScalars: true,
  documentMode: 'string',
  enumsAsTypes: true,
  useTypeImports: true,
};

/** Types the operations in a folder's `.graphql` files, into `generated/` beside them. */
function typed(folder: string, presetConfig = {}): CodegenConfig['generates'] {
  return {
    [`${folder}/generated/`]: {
      documents: `${folder}/*.graphql`,
      preset: 'client',
      presetConfig: { fragmentMasking: false, ...presetConfig },
      config,
    },
  };
}

export default {
  schema: 'schema/schema.graphql',
  importExtension: '.js',
  generates: {
    ...typed('examples/portal'),
    ...typed('examples/service', { persistedDocuments: { hashAlgorithm: 'sha256' } }),
    ...typed('examples/mirror'),
    ...typed('test/typed'),
  },
} satisfies CodegenConfig;
