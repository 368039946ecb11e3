/** The strings of a TXT value, with their escapes as typed. Undefined where the quotes do not pair. */
export function txtStrings(text: string): string[] | undefined {
  const strings: string[] = [];
  for (let at = 0; at < text.length; at++) {
    if (text[at] === ' ') continue;
    const isQuoted = text[at] === '"';
    const start = isQuoted ? ++at : at;
    for (; at < text.length && text[at] !== '"' && (isQuoted || text[at] !== ' '); at++) {
      if (text[at] === '\\') at++;
    }
    if (isQuoted !== (text[at] === '"') || at > text.length) return undefined;
    strings.push(text.slice(start, at));
    if (isQuoted && (text[at + 1] ?? ' ') !== ' ') return undefined;
  }
  return strings;
}

/** A TXT value as a grid reads it back: in quotes only where a string needs them. */
export function withFewestQuotes(text: string): string {
  const strings = text.includes('"') ? txtStrings(text) : undefined;
  return strings?.map((each) => (/^[^\s"]+$/.test(each) ? each : `"${each}"`)).join(' ') ?? text;
}

/** Whether a grid searches a value as it was typed or as it reads back is unknown. */
export function txtSpellings(text: string): string[] {
  const strings = text.includes('"') ? txtStrings(text) : undefined;
  if (!strings) return [text];
  return [...new Set([text, withFewestQuotes(text), strings.map((each) => `"${each}"`).join(' ')])];
}
