import { arrayOf, BOOLEAN, codePointLength, INT4, type SqlType, TEXT } from '@minisql/types';
import { defineScalar, defineSet, type SqlFunction } from '../definition.js';
import { fieldArray } from '../text/splitting.js';
import {
  checkParameter,
  compileFor,
  groupArrays,
  locateGroup,
  matchesFrom,
  replaceMatches,
  splitAtMatches,
} from './operations.js';

/** The functions that citext has too. A call's own flags come after `impliedFlags`, and so prevail. */
export function matchingFunctions(type: SqlType<string>, impliedFlags: string): SqlFunction[] {
  const signature = { parameters: [type, type, TEXT], defaults: [''] } as const;
  return [
    defineScalar({
      ...signature,
      name: 'regexp_match',
      returns: arrayOf(TEXT),
      run(text, pattern, flags) {
        compileFor('regexp_match', pattern, impliedFlags + flags);
        const [groups = null] = groupArrays(text, pattern, impliedFlags + flags);
        return groups;
      },
    }),
    defineSet({
      ...signature,
      name: 'regexp_matches',
      returns: arrayOf(TEXT),
      rows: (_call, text, pattern, flags) => groupArrays(text, pattern, impliedFlags + flags),
    }),
    defineScalar({
      ...signature,
      name: 'regexp_split_to_array',
      returns: arrayOf(TEXT),
      run: (text, pattern, flags) =>
        fieldArray(splitAtMatches(compileFor('regexp_split_to_array', pattern, impliedFlags + flags), text)),
    }),
    defineSet({
      ...signature,
      name: 'regexp_split_to_table',
      returns: TEXT,
      rows: (_call, text, pattern, flags) =>
        splitAtMatches(compileFor('regexp_split_to_table', pattern, impliedFlags + flags), text),
    }),
    defineScalar({
      ...signature,
      name: 'regexp_replace',
      parameters: [type, type, TEXT, TEXT],
      returns: TEXT,
      run: (text, pattern, replacement, flags) =>
        replaceMatches(text, pattern, replacement, impliedFlags + flags),
    }),
  ];
}

export const regexFunctions: readonly SqlFunction[] = [
  ...matchingFunctions(TEXT, ''),
  defineScalar({
    name: 'regexp_replace',
    parameters: [TEXT, TEXT, TEXT, INT4, INT4, TEXT],
    defaults: [1, ''],
    returns: TEXT,
    run: (text, pattern, replacement, position, ordinal, flags) =>
      replaceMatches(text, pattern, replacement, flags, position, ordinal),
  }),
  defineScalar({
    name: 'regexp_like',
    parameters: [TEXT, TEXT, TEXT],
    defaults: [''],
    returns: BOOLEAN,
    run: (text, pattern, flags) => compileFor('regexp_like', pattern, flags).test(text),
  }),
  defineScalar({
    name: 'regexp_count',
    parameters: [TEXT, TEXT, INT4, TEXT],
    defaults: [1, ''],
    returns: INT4,
    run(text, pattern, position, flags) {
      let count = 0;
      for (const _ of matchesFrom(compileFor('regexp_count', pattern, flags), text, position, false)) count++;
      return count;
    },
  }),
  defineScalar({
    name: 'regexp_instr',
    parameters: [TEXT, TEXT, INT4, INT4, INT4, TEXT, INT4],
    defaults: [1, 1, 0, '', 0],
    returns: INT4,
    run(text, pattern, position, ordinal, endOption, flags, group) {
      checkParameter('endoption', endOption, 0, 1);
      const offsets = locateGroup(compileFor('regexp_instr', pattern, flags), text, {
        position,
        ordinal,
        group,
      });
      return offsets === undefined ? 0 : codePointLength(text.slice(0, offsets[endOption])) + 1;
    },
  }),
  defineScalar({
    name: 'regexp_substr',
    parameters: [TEXT, TEXT, INT4, INT4, TEXT, INT4],
    defaults: [1, 1, '', 0],
    returns: TEXT,
    run(text, pattern, position, ordinal, flags, group) {
      const offsets = locateGroup(compileFor('regexp_substr', pattern, flags), text, {
        position,
        ordinal,
        group,
      });
      return offsets === undefined ? null : text.slice(...offsets);
    },
  }),
];
