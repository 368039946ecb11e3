/** How graphql-js refuses a bare value for a filter: in the text, in a variable, or as a variable. */
const BARE_VALUES = [
  /^Expected value of type "\w+Filter", found (?<value>[^]+)\.$/,
  /^Variable "\$\w+" got invalid value (?<value>[^]+?)(?: at "[^"]+")?; Expected type "\w+Filter" to be an object\.$/,
  /^Variable "(?<value>\$\w+)" of type "(?<list>\[?)(?!\w+Filter\b)\w+[^"]*" used in position expecting type "\w+Filter"\.$/,
];
const LONGEST_MESSAGE = 1000;

/** The commonest first mistake is `where: { name: "x" }`. Its message shows what was meant. */
export function withFilterAdvice(message: string): string {
  if (message.length > LONGEST_MESSAGE) return message;
  for (const pattern of BARE_VALUES) {
    const { value, list } = pattern.exec(message)?.groups ?? {};
    if (value === undefined) continue;
    const operator = list || value.startsWith('[') ? 'in' : 'eq';
    return `${message} A filter needs an operator, as in { ${operator}: ${value} }.`;
  }
  return message;
}
