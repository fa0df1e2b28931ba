/** Enums, composite types and domains. */
import type { AttributeAction, DomainAction, QualifiedName, Statement, TypedName } from '../../ast/index.js';
import { parseCollation, parseName, parseQualifiedName, parseString } from '../names.js';
import { parseCascade } from '../options.js';
import { type Parser, parseExpr } from '../parser.js';
import { parseType, parseTypedName } from '../types.js';
import { parseDropped, parseNamedConstraintAction } from './alter-table.js';
import { parseTableConstraint, parseTypeAndConstraints } from './constraint.js';

export function parseCreateType(parser: Parser, start: number): Statement {
  const name = parseQualifiedName(parser);
  if (parser.at('(') || parser.atStatementEnd()) throw parser.unsupported('creating a base type');
  parser.expect('as');
  parser.refuse('range', 'a range type');
  if (parser.accept('enum')) {
    const labels = parser.parenthesizedList(parseString, 'may be empty');
    return { kind: 'createEnum', span: parser.spanFrom(start), name, labels };
  }
  const attributes = parser.parenthesizedList(parseTypedName, 'may be empty');
  return { kind: 'createCompositeType', span: parser.spanFrom(start), name, attributes };
}

function parseRetypedAttribute(parser: Parser): TypedName {
  const { start } = parser.token;
  const name = parseName(parser);
  parser.expectOneOf(['type', 'set data type']);
  return {
    kind: 'typedName',
    name,
    type: parseType(parser),
    collation: parseCollation(parser),
    span: parser.spanFrom(start),
  };
}

function parseAttributeAction(parser: Parser): AttributeAction {
  const { start } = parser.token;
  const verb = parser.expectOneOf(['add', 'drop', 'alter']);
  parser.expect('attribute');
  if (verb === 'drop')
    return { kind: 'dropAttribute', ...parseDropped(parser), span: parser.spanFrom(start) };
  const attribute = verb === 'add' ? parseTypedName(parser) : parseRetypedAttribute(parser);
  const cascade = parseCascade(parser);
  return {
    kind: verb === 'add' ? 'addAttribute' : 'setAttributeType',
    span: parser.spanFrom(start),
    attribute,
    cascade,
  };
}

/** Starts after the type's name. */
export function parseAlterType(parser: Parser, start: number, name: QualifiedName): Statement {
  if (parser.acceptPhrase('add value')) {
    const ifNotExists = parser.acceptPhrase('if not exists');
    const label = parseString(parser);
    const before = parser.accept('before') ? parseString(parser) : null;
    const after = before === null && parser.accept('after') ? parseString(parser) : null;
    return { kind: 'addEnumValue', span: parser.spanFrom(start), name, label, ifNotExists, before, after };
  }
  if (parser.acceptPhrase('rename value')) {
    const label = parseString(parser);
    parser.expect('to');
    const newLabel = parseString(parser);
    return { kind: 'renameEnumValue', span: parser.spanFrom(start), name, label, newLabel };
  }
  parser.refuse('set (', 'altering a base type');
  const actions = parser.list(parseAttributeAction);
  return { kind: 'alterCompositeType', span: parser.spanFrom(start), name, actions };
}

export function parseCreateDomain(parser: Parser, start: number): Statement {
  const name = parseQualifiedName(parser);
  parser.accept('as');
  return {
    kind: 'createDomain',
    name,
    ...parseTypeAndConstraints(parser, 'value'),
    span: parser.spanFrom(start),
  };
}

export function parseDomainAction(parser: Parser): DomainAction {
  const { start } = parser.token;
  const constraintAction = parseNamedConstraintAction(parser);
  if (constraintAction !== null) return constraintAction;
  const action = parser.expectOneOf(['add', 'set default', 'drop default', 'set not null', 'drop not null']);
  if (action === 'add')
    return { kind: 'addConstraint', constraint: parseTableConstraint(parser), span: parser.spanFrom(start) };
  if (action.endsWith('null'))
    return { kind: 'setDomainNotNull', span: parser.spanFrom(start), notNull: action === 'set not null' };
  const expression = action === 'set default' ? parseExpr(parser) : null;
  return { kind: 'setDomainDefault', span: parser.spanFrom(start), expression };
}
