export const SECRET_NAME = /pass(?:word|phrase)|secret|token|community|key$/i;
const DEEPEST_VARIABLE = 30;

const BLOCK_STRING = String.raw`"""(?<block>[^]*?)"""`;
const STRING = String.raw`"(?<string>(?:[^"\\\n]|\\.)*)"`;
const VARIABLE = String.raw`\$(?<variable>\w+)`;
/** A colon, which may be what the caller forgot, and perhaps a variable's type and `=`. */
const LEAD_IN = String.raw`\s*(?::\s*(?:\w+!?\s*=\s*)?)?`;
const BARE_WORD = String.raw`\s*:\s*(?!(?:String|ID|Int|JSON|null|true|false)\b)(?<bare>[\w.+-]+)`;
/** A name and the value after it. It works on text that does not parse, too. */
const NAMED_VALUE = new RegExp(
  String.raw`\b(?<name>\w+)(?=${LEAD_IN}(?:${BLOCK_STRING}|${STRING}|${VARIABLE})|${BARE_WORD})`,
  'g',
);

export interface SecretSources {
  readonly known?: readonly (string | undefined)[];
  readonly query?: string | undefined;
  readonly variables?: unknown;
}

/** What a request holds under the name of a secret, each both plain and as JSON escapes it. */
export function findSecrets({ known = [], query = '', variables }: SecretSources): Set<string> {
  const secrets = new Set<string>();
  const add = (secret: string | undefined): void => {
    if (secret) secrets.add(secret).add(JSON.stringify(secret).slice(1, -1));
  };
  known.forEach(add);

  const secretVariables = new Set<string | undefined>();
  for (const { groups = {} } of query.matchAll(NAMED_VALUE)) {
    const { name = '', block, string, bare, variable } = groups;
    if (!SECRET_NAME.test(name)) continue;
    [block?.trim(), string, string && unescaped(string), bare].forEach(add);
    secretVariables.add(variable);
  }

  const collect = (value: unknown, isSecret: boolean, depth: number): void => {
    if (typeof value === 'string' || typeof value === 'number') {
      if (isSecret) add(String(value));
    } else if (typeof value === 'object' && value !== null && depth < DEEPEST_VARIABLE) {
      if (Array.isArray(value)) {
        for (const entry of value) collect(entry, isSecret, depth + 1);
        return;
      }
      for (const name in value) {
        const member: unknown = Reflect.get(value, name);
        const isNamed = SECRET_NAME.test(name) || (depth === 0 && secretVariables.has(name));
        collect(member, isSecret || isNamed, depth + 1);
      }
    }
  };
  collect(variables, false, 0);
  return secrets;
}

function unescaped(literal: string): string | undefined {
  try {
    return String(JSON.parse(`"${literal}"`));
  } catch {
    return undefined;
  }
}
