import type { Option, Statement } from '../../ast/index.js';
import { parseName, parseOptionalNameList, parseQualifiedName, parseString } from '../names.js';
import { option, parseUtilityOptions } from '../options.js';
import { type Parser, parseWhere } from '../parser.js';

function parseOldOption(parser: Parser): Option | null {
  const { start } = parser.token;
  const format = parser.acceptOneOf(['binary', 'csv']);
  if (format !== null) return option(parser, start, 'format', format);
  const flag = parser.acceptOneOf(['freeze', 'header']);
  if (flag !== null) return option(parser, start, flag);
  const forced = parser.acceptOneOf(['force quote', 'force not null', 'force null']);
  if (forced !== null) {
    return option(
      parser,
      start,
      forced.replaceAll(' ', '_'),
      parser.accept('*') ? '*' : parser.list(parseName),
    );
  }
  const name = parser.acceptOneOf(['delimiter', 'null', 'quote', 'escape', 'encoding']);
  if (name === null) return null;
  parser.accept('as');
  return option(parser, start, name, parseString(parser));
}

function parseCopyOptions(parser: Parser): Option[] {
  const { start } = parser.token;
  const delimited = parser.acceptOneOf(['using delimiters', 'delimiters']) !== null;
  const options = delimited ? [option(parser, start, 'delimiter', parseString(parser))] : [];
  parser.accept('with');
  if (parser.at('(')) return [...options, ...parseUtilityOptions(parser)];
  for (let next = parseOldOption(parser); next !== null; next = parseOldOption(parser)) options.push(next);
  return options;
}

export function parseCopy(parser: Parser, start: number): Statement {
  const binary = parser.accept('binary') ? [option(parser, start, 'format', 'binary')] : [];
  const relation = parser.at('(')
    ? parser.parenthesized(parser.rules.queryOrWrite)
    : parseQualifiedName(parser);
  const columns = relation.kind === 'name' ? parseOptionalNameList(parser) : [];
  const direction = parser.expectOneOf(relation.kind === 'name' ? ['from', 'to'] : ['to']);
  parser.refuse('program', 'COPY with PROGRAM');
  const path = parser.acceptOneOf(['stdin', 'stdout']) === null ? parseString(parser) : null;
  const options = [...binary, ...parseCopyOptions(parser)];
  const where = parseWhere(parser);
  if (where !== null && direction === 'to')
    throw parser.error('WHERE clause not allowed with COPY TO', where.span.start);
  return { kind: 'copy', span: parser.spanFrom(start), relation, columns, direction, path, options, where };
}
