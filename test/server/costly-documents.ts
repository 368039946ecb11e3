export const times = (count, make) =>
  Array.from({ length: count }, (_, index) => make(index)).join(' ');

/** Requests that pass every default limit but the one named. */
export const COSTLY_REQUESTS = [
  ['a long body', 'MAX_BODY_BYTES', { query: `{ __typename } #${'x'.repeat(2 ** 20)}` }],
  ['a long list', 'MAX_TOKENS', { query: `{ nodes(ids: [${times(40_000, () => '1')}]) { id } }` }],
  ['many directives', 'MAX_TOKENS', { query: `{ __typename ${times(20_000, () => '@a')} }` }],
  ['deep fields', 'MAX_DEPTH', { query: `{ ${'a { '.repeat(25)} b ${'}'.repeat(25)} }` }],
  ['fields past the stack', 'MAX_DEPTH', { query: `${'{a'.repeat(9000)}${'}'.repeat(9000)}` }],
  [
    'lists past the stack',
    'MAX_DEPTH',
    { query: `{ a(b: ${'['.repeat(14_000)}${']'.repeat(14_000)}) }` },
  ],
  [
    'a chain of fragments',
    'MAX_DEPTH',
    { query: `{ ...F0 } ${times(2000, (n) => `fragment F${n} on Query { ...F${n + 1} }`)}` },
  ],
  [
    'a deep variable',
    'MAX_DEPTH',
    {
      query: 'query ($id: ID!) { node(id: $id) { id } }',
      variables: { id: JSON.parse(`${'['.repeat(500)}${']'.repeat(500)}`) },
    },
  ],
  ['many aliases', 'MAX_ALIASES', { query: `{ ${times(1001, (n) => `a${n}: __typename`)} }` }],
  [
    'aliases multiplied by a fragment',
    'MAX_ALIASES',
    {
      query: `{ ${times(50, (n) => `v${n}: views { ...F }`)} } fragment F on A { ${times(50, (n) => `a${n}: b`)} }`,
    },
  ],
  [
    'the schema many times over',
    'MAX_ALIASES',
    { query: `{ ${times(6, (n) => `s${n}: __schema { types { name } }`)} }` },
  ],
  [
    'the SDL many times over',
    'MAX_ALIASES',
    { query: `{ _service { ${times(6, (n) => `s${n}: sdl`)} } }` },
  ],
  [
    'a fragment bomb',
    'MAX_FIELDS',
    {
      query: `{ ...F0 } ${times(15, (n) => `fragment F${n} on Query { ${times(9, () => `...F${n + 1}`)} }`)}`,
    },
  ],
  [
    'an unused fragment bomb',
    'MAX_FIELDS',
    {
      query: `{ __typename } ${times(15, (n) => `fragment F${n} on Query { ...F${n + 1} ...F${n + 1} }`)}`,
    },
  ],
  ['a repeated field', 'MAX_MERGE_COST', { query: `{ ${times(5000, () => '__typename')} }` }],
  [
    'a repeated field with long arguments',
    'MAX_MERGE_COST',
    { query: `{ ${times(100, () => `nodes(ids: [${times(200, () => '1')}]) { id }`)} }` },
  ],
  [
    'many fragments side by side',
    'MAX_MERGE_COST',
    {
      query: `{ ${times(2000, (n) => `...F${n}`)} } ${times(2000, (n) => `fragment F${n} on Query { a${n} }`)}`,
    },
  ],
];
