import type { Operator } from '../planning/reads/filter.js';
import type { InputSpec, InputSpecs, InputType } from './schema-writer.js';

export function operatorInputs(
  operand: InputType,
  isOffered: (operator: Operator) => boolean,
): InputSpecs {
  const all: readonly (readonly [Operator, InputSpec['type'], string])[] = [
    ['eq', operand, 'Equals.'],
    ['in', [operand], 'Equals one of these. Each is a read of its own, in one batch.'],
    ['neq', operand, 'Differs from.'],
    ['iEq', 'String', 'Equals, in any letter case.'],
    ['regex', 'String', 'Matches this regular expression, which is not anchored.'],
    ['iRegex', 'String', 'Matches this regular expression, in any letter case.'],
    ['contains', 'String', 'Holds this text, taken literally.'],
    ['startsWith', 'String', 'Starts with this text, taken literally.'],
    ['endsWith', 'String', 'Ends with this text, taken literally.'],
    ['gte', operand, 'Is at least.'],
    ['lte', operand, 'Is at most.'],
  ];
  const offered = all.filter(([operator]) => isOffered(operator));
  return Object.fromEntries(
    offered.map(([name, type, description]) => [name, { type, description }]),
  );
}
