import type { Behaviour } from '../../behaviour.js';

const STRING = /"(?:[^"\\]|\\.)*"|[^\s"]+/gs;
/** Quotes were seen to go from a plain word. What has white space or punctuation keeps them. */
const NEEDLESSLY_QUOTED = /^"([^\s"\\;()=]+)"$/;

/** A TXT value as the grid keeps it: of several strings, only those that need quotes have them. */
export function storedTxtValue({ loneTxtStringLosesQuotes }: Behaviour, text: string): string {
  const strings: readonly string[] = text.match(STRING) ?? [];
  const isListOfStrings = text.startsWith('"') && text.replace(STRING, '').trim() === '';
  if (!isListOfStrings || (strings.length === 1 && !loneTxtStringLosesQuotes)) return text;
  // Strings that touch, as in "a"b, are no list.
  if (strings.join(' ').length > text.length) return text;
  return strings.map((it) => it.replace(NEEDLESSLY_QUOTED, '$1')).join(' ');
}
