import { OBJECT_NAMES, RECORD_FAMILIES, WORDS } from './tables/names.js';

export function upperFirst(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function lowerFirst(text: string): string {
  return text.charAt(0).toLowerCase() + text.slice(1);
}

/** The fewest known words that make up `text`, or `text` whole. */
function splitWords(text: string): readonly string[] {
  const best: (readonly string[] | undefined)[] = [[]];
  for (let end = 1; end <= text.length; end++) {
    for (let start = 0; start < end; start++) {
      const before = best[start];
      if (!before || before.length + 1 >= (best[end]?.length ?? Infinity)) continue;
      const word = text.slice(start, end);
      if (WORDS.has(word)) best[end] = [...before, word];
    }
  }
  return best[text.length] ?? [text];
}

function partsOf(wapiName: string): string[] {
  return wapiName.split(/[^A-Za-z0-9]+/).filter(Boolean);
}

function legal(name: string): string {
  return /^[A-Za-z]/.test(name) ? name : `_${name}`;
}

/** For types, structs and functions, whose WAPI names run words together. */
export function pascalName(wapiName: string): string {
  return partsOf(wapiName).flatMap(splitWords).map(upperFirst).join('');
}

export function objectName(wapiType: string): string {
  const listed = OBJECT_NAMES.get(wapiType);
  if (listed !== undefined) return listed;
  for (const [wapiPrefix, namePrefix] of RECORD_FAMILIES) {
    if (wapiType.startsWith(wapiPrefix)) {
      return `${namePrefix}${pascalName(wapiType.slice(wapiPrefix.length))}Record`;
    }
  }
  return pascalName(wapiType);
}

export function pluralName(name: string): string {
  if (name.endsWith('Child')) return `${name}ren`;
  if (/(ss|us|x|ch|sh)$/.test(name)) return `${name}es`;
  if (name.endsWith('s')) return `${name}List`;
  return /[^aeiou]y$/.test(name) ? `${name.slice(0, -1)}ies` : `${name}s`;
}

export function structName(wapiTypes: readonly string[]): string {
  return legal(wapiTypes.map(pascalName).join('Or'));
}

export function fieldName(wapiName: string): string {
  return legal(lowerFirst(partsOf(wapiName).map(upperFirst).join('')));
}

export function enumValueName(wapiValue: string): string {
  const humpsApart = wapiValue
    .replace(/IPv(\d)/g, 'Ipv$1')
    .replace('CName', 'Cname')
    .replace(/([a-z]\d*)([A-Z])/g, '$1_$2')
    .replace(/([A-Z])([A-Z][a-z])/g, '$1_$2');
  return legal(partsOf(humpsApart).join('_').toUpperCase() || 'EMPTY');
}

/**
 * Hands out names that no one else has. Two WAPI names can differ by punctuation or case alone, and
 * then the later one takes a number sooner than being dropped.
 */
export class NameSpace {
  private readonly taken: Set<string>;

  constructor(reserved: Iterable<string> = []) {
    this.taken = new Set(reserved);
  }

  has(name: string): boolean {
    return this.taken.has(name);
  }

  /** `derive` lists all the names that come with a name, and that must be free as well. */
  claim(wanted: string, derive = (name: string): string[] => [name]): string {
    let name = wanted;
    for (let count = 2; derive(name).some((each) => this.has(each)); count++) {
      name = `${wanted}_${count}`;
    }
    for (const each of derive(name)) this.taken.add(each);
    return name;
  }
}
