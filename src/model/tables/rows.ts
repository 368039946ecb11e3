/**
 * Reads a table that is written as text, since as an object each long entry would take two lines.
 * A row is one or more keys with commas between, a space, and the text that those keys share.
 */
export function rowsOf(table: string): Map<string, string> {
  const rows = new Map<string, string>();
  for (const line of table.split('\n')) {
    const [keys = '', ...words] = line.trim().split(' ');
    if (keys === '') continue;
    for (const key of keys.split(',')) rows.set(key, words.join(' '));
  }
  return rows;
}

export function wordsOf(text: string): string[] {
  return text.trim().split(/\s+/);
}
