/** The searches that ignore case for citext. Its comparisons follow from the type's comparison key. */
import { CITEXT, INT4, lowerText, TEXT, upperText } from '@minisql/types';
import { defineScalar, type SqlFunction } from '../definition.js';
import { patternOperators } from '../pattern/index.js';
import { matchingFunctions } from '../regex/index.js';
import { replaceMatches, splitAtMatches } from '../regex/operations.js';
import { compileRegex } from '../regex/regex.js';
import { translate } from '../text/editing.js';
import { positionOf } from '../text/slicing.js';
import { fieldArray } from '../text/splitting.js';

export const citextFunctions: readonly SqlFunction[] = [
  ...patternOperators([CITEXT, CITEXT], true),
  ...patternOperators([CITEXT, TEXT], true),
  ...matchingFunctions(CITEXT, 'i'),
  defineScalar({
    name: 'strpos',
    parameters: [CITEXT, CITEXT],
    returns: INT4,
    run: (text, sought) => positionOf(lowerText(text), lowerText(sought)),
  }),
  defineScalar({
    name: 'replace',
    parameters: [CITEXT, CITEXT, CITEXT],
    returns: TEXT,
    run: (text, sought, replacement) => replaceMatches(text, sought, replacement, 'qig'),
  }),
  defineScalar({
    name: 'split_part',
    parameters: [CITEXT, CITEXT, INT4],
    returns: TEXT,
    run: (text, delimiter, ordinal) =>
      fieldArray(splitAtMatches(compileRegex(delimiter, 'qi'), text)).elements[ordinal - 1] ?? null,
  }),
  defineScalar({
    name: 'translate',
    parameters: [CITEXT, CITEXT, TEXT],
    returns: TEXT,
    run: (text, from, to) => translate(translate(text, lowerText(from), to), upperText(from), to),
  }),
];
