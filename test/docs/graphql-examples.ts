import { getOperationAST, Kind, parse } from 'graphql';

const FENCED_BLOCK = /^( *)```(\w*)[^\n]*\n([\s\S]*?)^\1```$/gm;

/** Each `graphql` block of a page. A `json` block with nothing in between is the data it gives. */
export function graphqlExamples(markdown: string) {
  const blocks = [...markdown.matchAll(FENCED_BLOCK)].map((match) => ({
    language: match[2],
    text: match[3],
    start: match.index,
    end: match.index + match[0].length,
  }));
  return blocks.flatMap((block, position) => {
    if (block.language !== 'graphql') return [];
    const next = blocks[position + 1];
    const isAnswer = next?.language === 'json' && !markdown.slice(block.end, next.start).trim();
    const line = markdown.slice(0, block.start).split('\n').length;
    return [{ line, source: block.text, answer: isAnswer ? next.text : undefined }];
  });
}

export function needsVariables(source: string) {
  return (getOperationAST(parse(source))?.variableDefinitions ?? []).some(
    ({ type, defaultValue }) => type.kind === Kind.NON_NULL_TYPE && !defaultValue,
  );
}

/** Whether an answer shows nothing: only nulls and empty lists, beside what an empty page says. */
export function isVacuous(value: unknown): boolean {
  if (value === null) return true;
  if (typeof value !== 'object') return false;
  return Object.entries(value).every(
    ([key, inner]) => key === 'pageInfo' || (key === 'totalCount' && !inner) || isVacuous(inner),
  );
}
