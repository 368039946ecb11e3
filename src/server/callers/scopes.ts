import { typeMatcher, type TypeMatcher } from '../../model/type-pattern.js';
import type { Access } from '../../planning/operation.js';
import { isAdminType, isFileType } from './guarded-types.js';

export interface Scope {
  readonly writes: boolean;
  readonly covers: TypeMatcher;
}

const GROUPS = new Map([
  ['admin', isAdminType],
  ['files', isFileType],
]);

export const EVERY_SCOPE: readonly string[] = ['write:*', 'write:admin', 'write:files'];

export const FULL_ACCESS: Access = { canRead: () => true, canWrite: () => true };

/** A guarded type is granted by its group or its own name, and never by a wildcard. */
export function parseScope(scope: string): Scope {
  const [, right, list] = /^(read|write):([^,\s]+(?:,[^,\s]+)*)$/i.exec(scope) ?? [];
  if (right === undefined || list === undefined) {
    throw new Error(
      'A scope is "read:" or "write:" and a list of WAPI types, as in "write:record:*,network".',
    );
  }
  const names = list.toLowerCase().split(',');
  const matches = typeMatcher(list);
  const isKept = typeMatcher(['*', ...names.filter((name) => name.startsWith('!'))].join(','));
  const covers = (type: string): boolean => {
    const [group] = [...GROUPS].find(([, isMember]) => isMember(type)) ?? [];
    if (group === undefined) return matches(type);
    return (names.includes(group) || names.includes(type)) && isKept(type);
  };
  return { writes: right.toLowerCase() === 'write', covers };
}

export function accessOf(scopes: readonly Scope[]): Access {
  return { canRead: coveredBy(scopes), canWrite: coveredBy(scopes.filter(({ writes }) => writes)) };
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
