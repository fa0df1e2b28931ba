import {
  BOOLEAN,
  BPCHAR,
  codePointLength,
  compareText,
  INT4,
  INT8,
  lowerText,
  TEXT,
  upperText,
  utf8Length,
  withoutPadding,
} from '@minisql/types';
import { defineScalar, type SqlFunction } from '../definition.js';
import { capitalizeWords, pad, repeat, replace, reverse, translate } from './editing.js';
import { leftPart, overlay, positionOf, rightPart, substring, trimEnd, trimStart } from './slicing.js';

const givesText = { returns: TEXT, neverNull: true } as const;
const givesInteger = { returns: INT4, neverNull: true } as const;
const comparesTexts = { parameters: [TEXT, TEXT], returns: BOOLEAN, neverNull: true } as const;
const trims = { ...givesText, parameters: [TEXT, TEXT], defaults: [' '] } as const;
const pads = { ...givesText, parameters: [TEXT, INT4, TEXT], defaults: [' '] } as const;

const lengths: readonly SqlFunction[] = [
  ...['length', 'char_length', 'character_length'].flatMap((name) => [
    defineScalar({ ...givesInteger, name, parameters: [TEXT], run: codePointLength }),
    defineScalar({
      ...givesInteger,
      name,
      parameters: [BPCHAR],
      run: (text) => codePointLength(withoutPadding(text)),
    }),
  ]),
  ...[TEXT, BPCHAR].map((type) =>
    defineScalar({ ...givesInteger, name: 'octet_length', parameters: [type], run: utf8Length }),
  ),
  defineScalar({
    ...givesInteger,
    name: 'bit_length',
    parameters: [TEXT],
    run: (text) => utf8Length(text) * 8,
  }),
];

const slices: readonly SqlFunction[] = [
  ...['substring', 'substr'].flatMap((name) => [
    defineScalar({ ...givesText, name, parameters: [TEXT, INT4, INT4], run: substring }),
    defineScalar({
      ...givesText,
      name,
      parameters: [TEXT, INT4],
      run: (text, from) => substring(text, from, Infinity),
    }),
  ]),
  defineScalar({ ...givesText, name: 'left', parameters: [TEXT, INT4], run: leftPart }),
  defineScalar({ ...givesText, name: 'right', parameters: [TEXT, INT4], run: rightPart }),
  defineScalar({ ...trims, name: 'ltrim', run: trimStart }),
  defineScalar({ ...trims, name: 'rtrim', run: trimEnd }),
  defineScalar({
    ...trims,
    name: 'btrim',
    run: (text, characters) => trimEnd(trimStart(text, characters), characters),
  }),
];

const edits: readonly SqlFunction[] = [
  defineScalar({ ...givesText, name: 'lower', parameters: [TEXT], run: lowerText }),
  defineScalar({ ...givesText, name: 'upper', parameters: [TEXT], run: upperText }),
  defineScalar({ ...givesText, name: 'initcap', parameters: [TEXT], run: capitalizeWords }),
  defineScalar({ ...givesText, name: 'reverse', parameters: [TEXT], run: reverse }),
  defineScalar({ ...givesText, name: 'repeat', parameters: [TEXT, INT4], run: repeat }),
  defineScalar({ ...givesText, name: 'translate', parameters: [TEXT, TEXT, TEXT], run: translate }),
  defineScalar({ ...givesText, name: 'replace', parameters: [TEXT, TEXT, TEXT], run: replace }),
  defineScalar({ ...givesText, name: 'overlay', parameters: [TEXT, TEXT, INT4, INT4], run: overlay }),
  defineScalar({
    ...givesText,
    name: 'overlay',
    parameters: [TEXT, TEXT, INT4],
    run: (text, placed, position) => overlay(text, placed, position, codePointLength(placed)),
  }),
  defineScalar({ ...pads, name: 'lpad', run: (text, length, fill) => pad('left', text, length, fill) }),
  defineScalar({ ...pads, name: 'rpad', run: (text, length, fill) => pad('right', text, length, fill) }),
];

const searches: readonly SqlFunction[] = [
  ...['position', 'strpos'].map((name) =>
    defineScalar({ ...givesInteger, name, parameters: [TEXT, TEXT], run: positionOf }),
  ),
  ...['starts_with', '^@'].map((name) =>
    defineScalar({ ...comparesTexts, name, run: (text, prefix) => text.startsWith(prefix) }),
  ),
  // These ignore the collation, which is C in any case.
  defineScalar({ ...comparesTexts, name: '~<~', run: (left, right) => compareText(left, right) < 0 }),
  defineScalar({ ...comparesTexts, name: '~<=~', run: (left, right) => compareText(left, right) <= 0 }),
  defineScalar({ ...comparesTexts, name: '~>=~', run: (left, right) => compareText(left, right) >= 0 }),
  defineScalar({ ...comparesTexts, name: '~>~', run: (left, right) => compareText(left, right) > 0 }),
];

export const basicTextFunctions: readonly SqlFunction[] = [
  ...lengths,
  ...slices,
  ...edits,
  ...searches,
  defineScalar({
    ...givesText,
    name: 'to_hex',
    parameters: [INT4],
    run: (value) => (value >>> 0).toString(16),
  }),
  defineScalar({
    ...givesText,
    name: 'to_hex',
    parameters: [INT8],
    run: (value) => BigInt.asUintN(64, BigInt(value)).toString(16),
  }),
];
