import type { InputSpec, InputSpecs, InputType } from './schema-writer.js';

interface OperandTraits {
  readonly isText: boolean;
  readonly isOrdered: boolean;
  readonly canBeUnset: boolean;
}

/** `served` holds the modifiers that the grid takes. An operator that needs others is said to scan. */
export function operatorInputs(
  operand: InputType,
  served: string,
  { isText, isOrdered, canBeUnset }: OperandTraits,
): InputSpecs {
  const spec = (type: InputSpec['type'], text: string, modifiers?: string): InputSpec => {
    const isServed = modifiers?.split('').every((sign) => served.includes(sign));
    return { type, description: isServed ? text : `${text} Scans.` };
  };
  return {
    eq: spec(operand, 'Equals.', ''),
    in: spec([operand], 'Equals one of these.', ''),
    neq: spec(operand, 'Differs from.', '!'),
    notIn: spec([operand], 'Equals none of these.'),
    ...(isText && {
      iEq: spec('String', 'Equals, in any letter case.', ':'),
      regex: spec('String', 'Matches this regular expression, which is not anchored.', '~'),
      iRegex: spec('String', 'Matches this regular expression, in any letter case.', ':~'),
      contains: spec('String', 'Holds this text, taken literally.', '~'),
      iContains: spec('String', 'Holds this text, in any letter case.', ':~'),
      startsWith: spec('String', 'Starts with this text, taken literally.', '~'),
      endsWith: spec('String', 'Ends with this text, taken literally.', '~'),
      within: spec('String', 'Is an address or a network inside this network.'),
    }),
    ...(isOrdered && {
      gt: spec(operand, 'Is more than.', '>'),
      gte: spec(operand, 'Is at least.', '>'),
      lt: spec(operand, 'Is less than.', '<'),
      lte: spec(operand, 'Is at most.', '<'),
    }),
    ...(canBeUnset && { exists: spec('Boolean', 'Is set and not empty.') }),
  };
}
