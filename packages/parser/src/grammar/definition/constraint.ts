/** Columns and constraints. */
import { SqlState } from '@minisql/errors';
import type {
  CheckConstraint,
  ColumnConstraint,
  ColumnDefinition,
  Constraint,
  Deferral,
  ForeignKeyConstraint,
  IdentityClause,
  KeyConstraint,
  ReferentialAction,
} from '../../ast/index.js';
import {
  parseCollation,
  parseName,
  parseNameList,
  parseOptionalNameList,
  parseQualifiedName,
} from '../names.js';
import { parseWithOptions } from '../options.js';
import { type Parser, parseExpr, parseRestrictedExpr } from '../parser.js';
import { parseType } from '../types.js';
import { parseIdentityMode, parseSequenceOptions } from './sequence.js';

const DEFERRAL_ATTRIBUTES = [
  'deferrable',
  'not deferrable',
  'initially deferred',
  'initially immediate',
] as const;
const ATTRIBUTES = [...DEFERRAL_ATTRIBUTES, 'not valid', 'no inherit'] as const;
type Attribute = (typeof ATTRIBUTES)[number];
type Attributes = Deferral & Readonly<{ notValid: boolean; noInherit: boolean }>;

/** Where a constraint starts, its name, and its column if it is written on one. */
type Head = Readonly<{ start: number; name: string | null; column: string | null }>;

function parseAttributes(parser: Parser, allowed: readonly Attribute[]): Attributes {
  const { start } = parser.token;
  const found = new Set<Attribute>();
  for (let next = parser.acceptOneOf(allowed); next !== null; next = parser.acceptOneOf(allowed))
    found.add(next);
  const initiallyDeferred = found.has('initially deferred');
  if (found.has('not deferrable') && initiallyDeferred) {
    throw parser.error('constraint declared INITIALLY DEFERRED must be DEFERRABLE', start);
  }
  if (
    (found.has('deferrable') && found.has('not deferrable')) ||
    (initiallyDeferred && found.has('initially immediate'))
  ) {
    throw parser.error('conflicting constraint properties', start);
  }
  const deferrable = found.has('deferrable') || initiallyDeferred;
  return {
    deferrable,
    initiallyDeferred,
    notValid: found.has('not valid'),
    noInherit: found.has('no inherit'),
  };
}

export function parseDeferral(parser: Parser): Deferral {
  const { deferrable, initiallyDeferred } = parseAttributes(parser, DEFERRAL_ATTRIBUTES);
  return { deferrable, initiallyDeferred };
}

function refuseAttribute(
  parser: Parser,
  head: Head,
  present: boolean,
  constraint: string,
  attribute: string,
): void {
  if (!present) return;
  throw parser.error(
    `${constraint} constraints cannot be marked ${attribute}`,
    head.start,
    SqlState.featureNotSupported,
  );
}

function parseCheck(parser: Parser, head: Head): CheckConstraint {
  const expression = parser.parenthesized(parseExpr);
  const { deferrable, notValid, noInherit } = parseAttributes(
    parser,
    head.column === null ? ATTRIBUTES : ['no inherit'],
  );
  refuseAttribute(parser, head, deferrable, 'CHECK', 'DEFERRABLE');
  return {
    kind: 'check',
    span: parser.spanFrom(head.start),
    name: head.name,
    expression,
    notValid,
    noInherit,
  };
}

export const parseNullsNotDistinct = (parser: Parser): boolean =>
  parser.acceptOneOf(['nulls distinct', 'nulls not distinct']) === 'nulls not distinct';

function parseKey(parser: Parser, head: Head, primary: boolean): KeyConstraint {
  const { start, name, column } = head;
  const index = column === null && parser.acceptPhrase('using index') ? parseName(parser) : null;
  const nullsNotDistinct = !primary && index === null && parseNullsNotDistinct(parser);
  const listed = column === null && index === null ? parseNameList(parser) : [];
  const include = listed.length > 0 && parser.accept('include') ? parseNameList(parser) : [];
  const options = index === null ? parseWithOptions(parser) : [];
  if (parser.acceptPhrase('using index tablespace')) parseName(parser);
  const { notValid, noInherit, ...deferral } = parseAttributes(
    parser,
    column === null ? ATTRIBUTES : DEFERRAL_ATTRIBUTES,
  );
  refuseAttribute(
    parser,
    head,
    notValid || noInherit,
    primary ? 'PRIMARY KEY' : 'UNIQUE',
    notValid ? 'NOT VALID' : 'NO INHERIT',
  );
  const columns = column === null ? listed : [column];
  return {
    kind: 'key',
    span: parser.spanFrom(start),
    name,
    primary,
    columns,
    include,
    nullsNotDistinct,
    index,
    options,
    ...deferral,
  };
}

function parseReferentialAction(parser: Parser): [ReferentialAction, string[]] {
  const action = parser.expectOneOf(['no action', 'restrict', 'cascade', 'set null', 'set default']);
  return [action, action.startsWith('set') ? parseOptionalNameList(parser) : []];
}

function parseReferences(parser: Parser, head: Head, columns: readonly string[]): ForeignKeyConstraint {
  parser.expect('references');
  const table = parseQualifiedName(parser);
  const referencedColumns = parseOptionalNameList(parser);
  parser.refuse('match partial');
  const match = parser.accept('match') ? parser.expectOneOf(['simple', 'full']) : 'simple';
  const deleteFirst = parser.acceptPhrase('on delete') ? parseReferentialAction(parser) : null;
  const update = parser.acceptPhrase('on update') ? parseReferentialAction(parser) : null;
  const deletion = deleteFirst ?? (parser.acceptPhrase('on delete') ? parseReferentialAction(parser) : null);
  if (update !== null && update[1].length > 0) {
    const message = `a column list with ${update[0].toUpperCase()} is only supported for ON DELETE actions`;
    throw parser.error(message, head.start, SqlState.featureNotSupported);
  }
  const { noInherit, ...attributes } = parseAttributes(
    parser,
    head.column === null ? ATTRIBUTES : DEFERRAL_ATTRIBUTES,
  );
  refuseAttribute(parser, head, noInherit, 'FOREIGN KEY', 'NO INHERIT');
  return {
    kind: 'foreignKey',
    span: parser.spanFrom(head.start),
    name: head.name,
    columns,
    table,
    referencedColumns,
    match,
    onUpdate: update?.[0] ?? 'no action',
    onDelete: deletion?.[0] ?? 'no action',
    onDeleteColumns: deletion?.[1] ?? [],
    ...attributes,
  };
}

function parseHead(parser: Parser, column: string | null): Head {
  const { start } = parser.token;
  return { start, name: parser.accept('constraint') ? parseName(parser) : null, column };
}

function parseConstraint(parser: Parser, head: Head): Constraint {
  if (parser.accept('check')) return parseCheck(parser, head);
  if (parser.accept('unique')) return parseKey(parser, head, false);
  if (parser.accept('primary')) {
    parser.expect('key');
    return parseKey(parser, head, true);
  }
  if (head.column !== null) return parseReferences(parser, head, [head.column]);
  parser.refuse('exclude', 'an EXCLUDE constraint');
  parser.expect('foreign', 'key');
  return parseReferences(parser, head, parseNameList(parser));
}

export function atTableConstraint(parser: Parser): boolean {
  if (parser.at('exclude')) return parser.peek().symbol === '(' || parser.peek().symbol === 'using';
  return (['constraint', 'check', 'unique', 'primary', 'foreign'] as const).some((word) => parser.at(word));
}

export const parseTableConstraint = (parser: Parser): Constraint =>
  parseConstraint(parser, parseHead(parser, null));

/** Starts after `GENERATED mode AS`. */
export function parseIdentity(parser: Parser, start: number, mode: IdentityClause['mode']): IdentityClause {
  parser.expect('identity');
  const options = parser.at('(') ? parser.parenthesized(parseSequenceOptions) : [];
  return { kind: 'identity', span: parser.spanFrom(start), mode, options };
}

function parseGenerated(parser: Parser, start: number): ColumnConstraint {
  const mode = parseIdentityMode(parser);
  parser.expect('as');
  if (!parser.at('(')) return parseIdentity(parser, start, mode);
  const expression = parser.parenthesized(parseExpr);
  parser.expect('stored');
  if (mode !== 'always')
    throw parser.error('for a generated column, GENERATED ALWAYS must be specified', start);
  return { kind: 'generated', span: parser.spanFrom(start), expression };
}

function parseColumnConstraint(parser: Parser, column: string): ColumnConstraint {
  const head = parseHead(parser, column);
  const { start, name } = head;
  if (parser.accept('not')) {
    parser.expect('null');
    return { kind: 'notNull', span: parser.spanFrom(start), name };
  }
  if (parser.accept('null')) return { kind: 'nullable', span: parser.spanFrom(start) };
  if (parser.accept('default')) {
    return { kind: 'columnDefault', expression: parseRestrictedExpr(parser), span: parser.spanFrom(start) };
  }
  return parser.accept('generated') ? parseGenerated(parser, start) : parseConstraint(parser, head);
}

const COLUMN_CONSTRAINT_WORDS: ReadonlySet<string | null> = new Set([
  'constraint',
  'not',
  'null',
  'default',
  'generated',
  'check',
  'unique',
  'primary',
  'references',
]);

/** All that follows the name of a column or domain. */
export function parseTypeAndConstraints(
  parser: Parser,
  column: string,
): Pick<ColumnDefinition, 'type' | 'collation' | 'constraints'> {
  const type = parseType(parser);
  if (parser.accept('compression') && !parser.accept('default')) parseName(parser);
  let collation: ColumnDefinition['collation'] = null;
  const constraints: ColumnConstraint[] = [];
  for (;;) {
    if (collation === null && parser.at('collate')) collation = parseCollation(parser);
    else if (COLUMN_CONSTRAINT_WORDS.has(parser.token.symbol))
      constraints.push(parseColumnConstraint(parser, column));
    else return { type, collation, constraints };
  }
}

export function parseColumnDefinition(parser: Parser): ColumnDefinition {
  const { start } = parser.token;
  const name = parseName(parser);
  return {
    kind: 'columnDefinition',
    name,
    ...parseTypeAndConstraints(parser, name),
    span: parser.spanFrom(start),
  };
}
