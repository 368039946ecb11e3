import { isAdminType, isFileType } from '../../model/tables/guarded-types.js';
import { typeMatcher, type TypeMatcher } from '../../model/type-pattern.js';
import type { Access } from '../../planning/operation.js';

/** One right of a caller: to read, or to read and write, some WAPI types. */
export interface Scope {
  /** In lower case. */
  readonly text: string;
  readonly writes: boolean;
  /** Its type patterns, without the names of groups. */
  readonly patterns: readonly string[];
  readonly covers: TypeMatcher;
}

/** All that a caller's scopes say. */
export interface Grant {
  readonly scopes: readonly Scope[];
  /** The name after `as:`, in lower case. */
  readonly account: string | undefined;
}

const GROUPS = new Map([
  ['admin', isAdminType],
  ['files', isFileType],
]);

export const EVERY_SCOPE: readonly string[] = ['write:*', 'write:admin', 'write:files'];

/** `key` is equal for equal scopes. */
type KeyedAccess = Access & { readonly key: string };

export const FULL_ACCESS: KeyedAccess = { key: '*', canRead: () => true, canWrite: () => true };

export const ACCOUNT_NAME = /^[\w.@-]+$/;

/** No WAPI type starts with one of our three words, so a comma before one starts another scope. */
export function splitScopes(word: string): string[] {
  return word.split(/,(?=(?:read|write|as):)/i);
}

/** Throws a sentence that quotes none of the words: a key may have strayed among them. */
export function parseGrant(words: readonly string[]): Grant {
  const texts = words.flatMap(splitScopes);
  const namesAccount = (text: string): boolean => /^as:/i.test(text);
  const [account, rival] = new Set(
    texts.filter(namesAccount).map((text) => text.slice('as:'.length).toLowerCase()),
  );
  if (rival !== undefined) throw new Error('A caller has one grid account, so one "as:" scope.');
  if (account !== undefined && !ACCOUNT_NAME.test(account)) {
    throw new Error('The scope "as:" takes one name from WAPI_ACCOUNTS, as in "as:web-team".');
  }
  return { scopes: texts.filter((text) => !namesAccount(text)).map(parseScope), account };
}

/** A guarded type is granted by its group or its own name, and never by a wildcard. */
export function parseScope(scope: string): Scope {
  const text = scope.toLowerCase();
  const [, right, list = ''] = /^(read|write):(\S+)$/.exec(text) ?? [];
  const names = list.split(',');
  if (right === undefined || names.includes('')) {
    throw new Error(
      'A scope is "read:" or "write:" and a list of WAPI types, as in "write:record:*,network".',
    );
  }
  if (names.some((name) => /^!?(?:read|write|as):/.test(name))) {
    throw new Error('Only types may follow the first word of a scope, as in "write:*,!zone_auth".');
  }
  const matches = typeMatcher(list);
  const isKept = typeMatcher(['*', ...names.filter((name) => name.startsWith('!'))].join(','));
  const covers = (type: string): boolean => {
    const [group] = [...GROUPS].find(([, isMember]) => isMember(type)) ?? [];
    if (group === undefined) return matches(type);
    const isNamed = names.includes(group) || names.includes(type);
    return isNamed && isKept(type) && !names.includes(`!${group}`);
  };
  const patterns = names.filter((name) => !GROUPS.has(name.replace(/^!/, '')));
  return { text, writes: right === 'write', patterns, covers };
}

export function accessOf(scopes: readonly Scope[]): KeyedAccess {
  const key = [...new Set(scopes.map(({ text }) => text))].sort().join(' ');
  return {
    key,
    canRead: coveredBy(scopes),
    canWrite: coveredBy(scopes.filter(({ writes }) => writes)),
  };
}

/** Callers can name types of their own invention, so only so many answers are kept. */
const REMEMBERED_TYPES = 500;

/** Remembers its answers, since it may be asked once a row. */
function coveredBy(scopes: readonly Scope[]): TypeMatcher {
  const answers = new Map<string, boolean>();
  return (type) => {
    let answer = answers.get(type);
    if (answer === undefined) {
      answer = scopes.some(({ covers }) => covers(type));
      if (answers.size < REMEMBERED_TYPES) answers.set(type, answer);
    }
    return answer;
  };
}
