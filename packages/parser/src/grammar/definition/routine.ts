/** Functions, procedures and triggers. */

import { SqlState } from '@minisql/errors';
import type {
  CreateTrigger,
  FunctionBody,
  FunctionParameter,
  FunctionTraits,
  SetVariable,
  Statement,
  TriggerEvent,
  TypeName,
} from '../../ast/index.js';
import {
  isFunctionName,
  isNonReserved,
  parseFunctionName,
  parseLabel,
  parseName,
  parseQualifiedName,
  parseSignedNumber,
  parseString,
  parseWordOrString,
} from '../names.js';
import { parseScalar } from '../options.js';
import { type Parser, parseExpr } from '../parser.js';
import { plainSelect } from '../query/select.js';
import { parseReset, parseSetVariable } from '../session/settings.js';
import { parseSignatureType } from '../types.js';
import { parseDeferral } from './constraint.js';

type Traits = FunctionTraits & { language: string | null; body: FunctionBody | null };

function parseMode(parser: Parser): FunctionParameter['mode'] | null {
  return parser.acceptPhrase('in out') ? 'inout' : parser.acceptOneOf(['in', 'out', 'inout', 'variadic']);
}

/** A word is a parameter's name if a mode or a type follows it. */
function atParameterName(parser: Parser): boolean {
  if (!isFunctionName(parser.token) || parser.atPhrase('double precision')) return false;
  const next = parser.peek();
  return isNonReserved(next) || next.symbol === 'in' || next.symbol === 'variadic';
}

export function parseParameter(parser: Parser): FunctionParameter {
  const { start } = parser.token;
  const leadingMode = parseMode(parser);
  const name = atParameterName(parser) ? parseLabel(parser) : null;
  const mode = leadingMode ?? parseMode(parser) ?? 'in';
  const type = parseSignatureType(parser);
  const value = parser.accept('default') || parser.accept('=') ? parseExpr(parser) : null;
  return { kind: 'functionParameter', span: parser.spanFrom(start), mode, name, type, default: value };
}

function parseResultColumn(parser: Parser): FunctionParameter {
  const { start } = parser.token;
  if (!isFunctionName(parser.token)) throw parser.unexpected();
  const name = parseLabel(parser);
  const type = parseSignatureType(parser);
  return {
    kind: 'functionParameter',
    span: parser.spanFrom(start),
    mode: 'table',
    name,
    type,
    default: null,
  };
}

function parseTextBody(parser: Parser): FunctionBody {
  const { start } = parser.token;
  const text = parseString(parser);
  parser.refuse(',', 'a function in a shared library');
  return { kind: 'textBody', span: parser.spanFrom(start), text };
}

function parseTrait(parser: Parser, creating: boolean): Partial<Traits> | null {
  const volatility = parser.acceptOneOf(['immutable', 'stable', 'volatile']);
  if (volatility !== null) return { volatility };
  const onNull = parser.acceptOneOf(['strict', 'returns null on null input', 'called on null input']);
  if (onNull !== null) return { strict: onNull !== 'called on null input' };
  if (parser.acceptOneOf(['security', 'external security']) !== null) {
    return { securityDefiner: parser.expectOneOf(['definer', 'invoker']) === 'definer' };
  }
  if (parser.accept('leakproof')) return { leakproof: true };
  if (parser.acceptPhrase('not leakproof')) return { leakproof: false };
  if (parser.accept('parallel')) return { parallel: parseName(parser) };
  if (parser.accept('cost')) return { cost: Number(parseSignedNumber(parser)) };
  if (parser.accept('rows')) return { rows: Number(parseSignedNumber(parser)) };
  for (const word of ['window', 'support', 'transform'])
    parser.refuse(word, `the function option ${word.toUpperCase()}`);
  if (creating && parser.accept('language')) return { language: parseWordOrString(parser) };
  return creating && parser.accept('as') ? { body: parseTextBody(parser) } : null;
}

const NO_TRAITS = {
  volatility: null,
  strict: null,
  securityDefiner: null,
  leakproof: null,
  parallel: null,
  cost: null,
  rows: null,
} as const;

export function parseTraits(parser: Parser, creating: boolean): FunctionTraits & Partial<Traits> {
  const written: Partial<Traits> = {};
  const settings: SetVariable[] = [];
  for (;;) {
    const { start } = parser.token;
    if (parser.accept('set')) settings.push(parseSetVariable(parser, start));
    else if (parser.accept('reset')) settings.push(parseReset(parser, start));
    else {
      const trait = parseTrait(parser, creating);
      if (trait === null) return { ...NO_TRAITS, ...written, settings };
      if (Object.keys(trait)[0] in written) throw parser.error('conflicting or redundant options', start);
      Object.assign(written, trait);
    }
  }
}

function parseBodyStatement(parser: Parser): Statement {
  const { start } = parser.token;
  if (!parser.accept('return')) return parser.rules.statement(parser);
  const expression = parseExpr(parser);
  const span = parser.spanFrom(start);
  return plainSelect(span, [{ kind: 'target', span, expression, alias: null }], []);
}

function parseStandardBody(parser: Parser): FunctionBody | null {
  const { start } = parser.token;
  if (parser.accept('return'))
    return { kind: 'returnBody', expression: parseExpr(parser), span: parser.spanFrom(start) };
  if (!parser.acceptPhrase('begin atomic')) return null;
  const statements: Statement[] = [];
  while (!parser.accept('end')) {
    if (!parser.at(';')) statements.push(parseBodyStatement(parser));
    parser.expect(';');
  }
  return { kind: 'atomicBody', span: parser.spanFrom(start), statements };
}

export function parseCreateFunction(
  parser: Parser,
  start: number,
  orReplace: boolean,
  procedure: boolean,
): Statement {
  const name = parseFunctionName(parser);
  let parameters = parser.parenthesizedList(parseParameter, 'may be empty');
  let returns: TypeName | null = null;
  let returnsSet = false;
  if (!procedure && !parser.atPhrase('returns null') && parser.accept('returns')) {
    returnsSet = parser.at('table') || parser.accept('setof');
    if (parser.previous.symbol === 'returns' && parser.accept('table')) {
      parameters = [...parameters, ...parser.parenthesizedList(parseResultColumn)];
    } else returns = parseSignatureType(parser);
  }
  const { language = null, body: textBody, ...traits } = parseTraits(parser, true);
  const standardBody = parseStandardBody(parser);
  if (textBody && standardBody)
    throw parser.error('duplicate function body specified', start, SqlState.invalidFunctionDefinition);
  const body = textBody ?? standardBody;
  const span = parser.spanFrom(start);
  return {
    kind: 'createFunction',
    span,
    name,
    procedure,
    orReplace,
    parameters,
    returns,
    returnsSet,
    language,
    ...traits,
    body,
  };
}

function parseEvents(parser: Parser): Pick<CreateTrigger, 'events' | 'columns'> {
  const events: TriggerEvent[] = [];
  let columns: string[] = [];
  do {
    const event = parser.expectOneOf(['insert', 'update', 'delete', 'truncate']);
    if (events.includes(event))
      throw parser.error('duplicate trigger events specified', parser.previous.start);
    events.push(event);
    if (event === 'update' && parser.accept('of')) columns = parser.list(parseName);
  } while (parser.accept('or'));
  return { events, columns };
}

function parseTransitionTables(parser: Parser): Pick<CreateTrigger, 'oldTable' | 'newTable'> {
  const tables: Record<'old' | 'new', string | null> = { old: null, new: null };
  if (parser.accept('referencing')) {
    do {
      const { start } = parser.token;
      const age = parser.expectOneOf(['old', 'new']);
      parser.refuse('row', 'ROW variable naming in the REFERENCING clause');
      parser.expect('table');
      if (tables[age] !== null) {
        throw parser.error(
          `${age.toUpperCase()} TABLE cannot be specified multiple times`,
          start,
          SqlState.invalidObjectDefinition,
        );
      }
      parser.accept('as');
      tables[age] = parseName(parser);
    } while (parser.at('old') || parser.at('new'));
  }
  return { oldTable: tables.old, newTable: tables.new };
}

export function parseCreateTrigger(
  parser: Parser,
  start: number,
  orReplace: boolean,
  constraint: boolean,
): Statement {
  const name = parseName(parser);
  const timing = parser.expectOneOf(constraint ? ['after'] : ['before', 'after', 'instead of']);
  const events = parseEvents(parser);
  parser.expect('on');
  const table = parseQualifiedName(parser);
  if (constraint) parser.refuse('from', 'a constraint trigger with FROM');
  const deferral = constraint ? parseDeferral(parser) : { deferrable: false, initiallyDeferred: false };
  const transitions = parseTransitionTables(parser);
  const forEachRow =
    parser.acceptOneOf(['for each', 'for']) !== null && parser.expectOneOf(['row', 'statement']) === 'row';
  if (constraint && !forEachRow) throw parser.unexpected();
  const when = parser.accept('when') ? parser.parenthesized(parseExpr) : null;
  parser.expect('execute');
  parser.expectOneOf(['function', 'procedure']);
  const called = {
    function: parseFunctionName(parser),
    args: parser.parenthesizedList(parseScalar, 'may be empty'),
  };
  const span = parser.spanFrom(start);
  return {
    kind: 'createTrigger',
    span,
    name,
    orReplace,
    constraint,
    timing,
    ...events,
    table,
    ...deferral,
    ...transitions,
    forEachRow,
    when,
    ...called,
  };
}
