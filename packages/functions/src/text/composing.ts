/** Functions that build text from other values. */
import { ANY, ANYELEMENT, ANYNONARRAY, checkValueLength, TEXT } from '@minisql/types';
import { defineAggregate, defineScalar, type SqlFunction } from '../definition.js';
import { fillTemplate } from './format.js';
import { castToText, printVariadic, quoteLiteral, quoteNullable } from './printing.js';
import { concatenate, TextBuilder } from './text-builder.js';

/** How a value prints may depend on settings. */
const printsValues = { returns: TEXT, volatility: 'stable' } as const;

function joinPresent(texts: readonly (string | null)[], separator: string): string {
  const present = texts.filter((text) => text !== null);
  checkValueLength(
    present.reduce((length, text) => length + separator.length + text.length, -separator.length),
  );
  return present.join(separator);
}

const concatenation: readonly SqlFunction[] = [
  ...['||', 'textcat'].map((name) =>
    defineScalar({ name, parameters: [TEXT, TEXT], returns: TEXT, neverNull: true, run: concatenate }),
  ),
  defineScalar({
    ...printsValues,
    name: '||',
    parameters: [TEXT, ANYNONARRAY],
    runWith: (call, text, value) => concatenate(text, castToText(call, 1, value)),
  }),
  defineScalar({
    ...printsValues,
    name: '||',
    parameters: [ANYNONARRAY, TEXT],
    runWith: (call, value, text) => concatenate(castToText(call, 0, value), text),
  }),
  defineScalar({
    ...printsValues,
    name: 'concat',
    parameters: [],
    variadic: ANY,
    runWith: (call, values) => values && joinPresent(printVariadic(call, 0, values), ''),
  }),
  defineScalar({
    ...printsValues,
    name: 'concat_ws',
    parameters: [TEXT],
    variadic: ANY,
    runWith: (call, separator, values) => values && joinPresent(printVariadic(call, 1, values), separator),
  }),
  defineAggregate({
    name: 'string_agg',
    parameters: [TEXT, TEXT],
    returns: TEXT,
    strict: false,
    start() {
      let joined: TextBuilder | null = null;
      return {
        add(text, delimiter) {
          if (text !== null) joined = (joined?.add(delimiter ?? '') ?? new TextBuilder()).add(text);
        },
        result: () => joined?.text() ?? null,
      };
    },
  }),
];

const quoting: readonly SqlFunction[] = [
  defineScalar({
    name: 'quote_ident',
    parameters: [TEXT],
    returns: TEXT,
    runWith: (call, name) => call.context.quoteIdentifier(name),
  }),
  defineScalar({ name: 'quote_literal', parameters: [TEXT], returns: TEXT, run: quoteLiteral }),
  defineScalar({
    ...printsValues,
    name: 'quote_literal',
    parameters: [ANYELEMENT],
    runWith: (call, value) => quoteLiteral(castToText(call, 0, value)),
  }),
  defineScalar({
    name: 'quote_nullable',
    parameters: [TEXT],
    returns: TEXT,
    strict: false,
    run: quoteNullable,
  }),
  defineScalar({
    ...printsValues,
    name: 'quote_nullable',
    parameters: [ANYELEMENT],
    strict: false,
    runWith: (call, value) => quoteNullable(value === null ? null : castToText(call, 0, value)),
  }),
];

export const composingFunctions: readonly SqlFunction[] = [
  ...concatenation,
  ...quoting,
  defineScalar({
    ...printsValues,
    name: 'format',
    parameters: [TEXT],
    runWith: (call, template) => fillTemplate(template, [], call.context),
  }),
  defineScalar({
    ...printsValues,
    name: 'format',
    parameters: [TEXT],
    variadic: ANY,
    strict: false,
    runWith: (call, template, values) =>
      template === null ? null : fillTemplate(template, printVariadic(call, 1, values ?? []), call.context),
  }),
];
