export type Redact = (message: string) => string;

const SECRET_NAME = /pass(?:word|phrase)|secret|token|community|key$/i;
/** A name and the literal or variable after it. Works on text that does not parse, too. */
const NAMED_VALUE =
  /(?<!\w)(\w+)(?=\s*(?::\s*(?:\w+!?\s*=\s*)?)?(?:"""([^]*?)"""|"((?:[^"\\\n]|\\.)*)"|\$(\w+))|\s*:\s*([\w.+-]+)(?![\w.+-]|\s*[!(]))/g;
const MOST_SECRETS = 1000;
const DEEPEST_VARIABLE = 30;

export interface SecretSources {
  readonly known: readonly (string | undefined)[];
  readonly query?: unknown;
  readonly variables?: unknown;
}

/**
 * graphql-js and the grid both quote the value that they refuse. Rather than know each of their
 * messages, this finds what a request holds under a secret's name, and blanks it wherever it shows.
 */
export function secretRedactor({ known, query, variables }: SecretSources): Redact {
  const secrets = new Set(known.filter((secret) => secret !== undefined));
  const secretVariables = new Set<string>();
  const text = typeof query === 'string' && SECRET_HINT.test(query) ? query : '';
  for (const [, name = '', block, string, variable, bare] of text.matchAll(NAMED_VALUE)) {
    if (!SECRET_NAME.test(name)) continue;
    if (variable !== undefined) secretVariables.add(variable);
    else secrets.add(block?.trim() ?? string ?? (isSyntax(bare) ? '' : (bare ?? '')));
  }

  const collect = (value: unknown, isSecret: boolean, depth: number): void => {
    if (typeof value === 'string' || typeof value === 'number') {
      if (isSecret) secrets.add(JSON.stringify(String(value)).slice(1, -1));
    } else if (typeof value === 'object' && value !== null && depth < DEEPEST_VARIABLE) {
      for (const [name, member] of Object.entries(value)) {
        const isNamed = SECRET_NAME.test(name) || (depth === 0 && secretVariables.has(name));
        collect(member, isSecret || isNamed, depth + 1);
      }
    }
  };
  collect(variables, false, 0);

  const spellings = [...secrets]
    .filter(Boolean)
    .slice(0, MOST_SECRETS)
    .flatMap((secret) => [secret, unescaped(secret)])
    .sort((a, b) => b.length - a.length);
  return (message) => spellings.reduce(blank, message);
}

const SECRET_HINT = /pass|secret|token|community|key/i;

/** What follows a colon may also be a variable's type or a keyword. */
function isSyntax(word: string | undefined): boolean {
  return /^(?:String|ID|Int|JSON|null|true|false)$/.test(word ?? '');
}

function unescaped(secret: string): string {
  try {
    return String(JSON.parse(`"${secret}"`));
  } catch {
    return secret;
  }
}

/** A secret that is a short word must not eat into longer words. */
function blank(message: string, secret: string): string {
  return message.replaceAll(secret, (found: string, at: number) => {
    const neighbours = message.charAt(at - 1) + message.charAt(at + found.length);
    return secret.length < 12 && /\w/.test(neighbours) ? found : '[redacted]';
  });
}
