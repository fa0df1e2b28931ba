import type { AlterTableAction, ConstraintAction, PhysicalSetting } from '../../ast/index.js';
import {
  parseCollation,
  parseInteger,
  parseLabel,
  parseName,
  parseRole,
  parseSignedInteger,
} from '../names.js';
import { parseCascade, parseStorageOptions } from '../options.js';
import { type Parser, parseExpr } from '../parser.js';
import { parseType } from '../types.js';
import {
  atTableConstraint,
  parseColumnDefinition,
  parseDeferral,
  parseIdentity,
  parseTableConstraint,
} from './constraint.js';
import { parseIdentityChanges, parseIdentityMode } from './sequence.js';

const UNSUPPORTED_ACTIONS = {
  'attach partition': 'table partitioning',
  'detach partition': 'table partitioning',
  inherit: 'table inheritance',
  'no inherit': 'table inheritance',
  of: 'a typed table',
  'not of': 'a typed table',
  'enable row': 'row security',
  'force row': 'row security',
  'enable rule': 'a rule',
  'enable always rule': 'a rule',
  'enable replica rule': 'a rule',
  'disable rule': 'a rule',
} as const;

/** Each setting, with the way to read its value if it has one. */
type Settings = Readonly<Partial<Record<PhysicalSetting, ((parser: Parser) => string) | null>>>;

const COLUMN_SETTINGS: Settings = {
  'set statistics': (parser) => String(parseSignedInteger(parser)),
  'set storage': parseLabel,
  'set compression': parseLabel,
};

const TABLE_SETTINGS: Settings = {
  'owner to': parseRole,
  'set tablespace': parseName,
  'set access method': parseName,
  'cluster on': parseName,
  'replica identity using index': parseName,
  'replica identity default': null,
  'replica identity full': null,
  'replica identity nothing': null,
  'set logged': null,
  'set unlogged': null,
  'set without cluster': null,
  'set without oids': null,
  'disable row level security': null,
  'no force row level security': null,
};

/** A physical setting or a list of options, of the table or of one column. Null if neither is there. */
function parseSetting(parser: Parser, start: number, column: string | null): AlterTableAction | null {
  if (parser.atPhrase('set (') || parser.atPhrase('reset (')) {
    const reset = parser.expectOneOf(['set', 'reset']) === 'reset';
    const options = parseStorageOptions(parser);
    return { kind: 'setOptions', span: parser.spanFrom(start), column, reset, options };
  }
  const settings = column === null ? TABLE_SETTINGS : COLUMN_SETTINGS;
  const setting = parser.acceptOneOf(Object.keys(settings) as PhysicalSetting[]);
  if (setting === null) return null;
  const value = settings[setting]?.(parser) ?? null;
  return { kind: 'physicalSetting', span: parser.spanFrom(start), column, setting, value };
}

function parseAlterColumn(parser: Parser, start: number): AlterTableAction {
  parser.accept('column');
  // An index's expression is named by its number.
  const column = parser.atKind('number') ? String(parseInteger(parser)) : parseName(parser);
  const actionStart = parser.token.start;
  const setting = parseSetting(parser, start, column);
  if (setting !== null) return setting;
  const action = parser.acceptOneOf([
    'type',
    'set data type',
    'set default',
    'drop default',
    'set not null',
    'drop not null',
    'drop expression',
    'drop identity',
    'add generated',
  ]);
  switch (action) {
    case 'type':
    case 'set data type': {
      const type = parseType(parser);
      const collation = parseCollation(parser);
      const using = parser.accept('using') ? parseExpr(parser) : null;
      return { kind: 'setColumnType', span: parser.spanFrom(start), column, type, collation, using };
    }
    case 'set default':
    case 'drop default': {
      const expression = action === 'set default' ? parseExpr(parser) : null;
      return { kind: 'setColumnDefault', span: parser.spanFrom(start), column, expression };
    }
    case 'set not null':
    case 'drop not null':
      return {
        kind: 'setColumnNotNull',
        span: parser.spanFrom(start),
        column,
        notNull: action === 'set not null',
      };
    case 'drop expression':
    case 'drop identity': {
      const ifExists = parser.acceptPhrase('if exists');
      const kind = action === 'drop identity' ? 'dropIdentity' : 'dropExpression';
      return { kind, span: parser.spanFrom(start), column, ifExists };
    }
    case 'add generated': {
      const mode = parseIdentityMode(parser);
      parser.expect('as');
      const identity = parseIdentity(parser, actionStart, mode);
      return { kind: 'addIdentity', span: parser.spanFrom(start), column, identity };
    }
    case null: {
      const options = parseIdentityChanges(parser);
      if (options.length === 0) throw parser.unexpected();
      return { kind: 'alterIdentity', span: parser.spanFrom(start), column, options };
    }
  }
}

/** DROP CONSTRAINT or VALIDATE CONSTRAINT; null if neither is there. */
export function parseNamedConstraintAction(parser: Parser): ConstraintAction | null {
  const { start } = parser.token;
  if (parser.acceptPhrase('validate constraint')) {
    return { kind: 'validateConstraint', name: parseName(parser), span: parser.spanFrom(start) };
  }
  if (!parser.acceptPhrase('drop constraint')) return null;
  return { kind: 'dropConstraint', ...parseDropped(parser), span: parser.spanFrom(start) };
}

/** `[IF EXISTS] name [CASCADE | RESTRICT]` */
export function parseDropped(parser: Parser): { ifExists: boolean; name: string; cascade: boolean } {
  return {
    ifExists: parser.acceptPhrase('if exists'),
    name: parseName(parser),
    cascade: parseCascade(parser),
  };
}

function parseAdd(parser: Parser, start: number): AlterTableAction {
  if (atTableConstraint(parser)) {
    return { kind: 'addConstraint', constraint: parseTableConstraint(parser), span: parser.spanFrom(start) };
  }
  parser.accept('column');
  const ifNotExists = parser.acceptPhrase('if not exists');
  const column = parseColumnDefinition(parser);
  return { kind: 'addColumn', span: parser.spanFrom(start), column, ifNotExists };
}

export function parseAlterTableAction(parser: Parser): AlterTableAction {
  const { start } = parser.token;
  if (parser.accept('add')) return parseAdd(parser, start);
  const constraintAction = parseNamedConstraintAction(parser);
  if (constraintAction !== null) return constraintAction;
  if (parser.accept('drop')) {
    parser.accept('column');
    const { name, ...manner } = parseDropped(parser);
    return { kind: 'dropColumn', span: parser.spanFrom(start), column: name, ...manner };
  }
  if (parser.acceptPhrase('alter constraint')) {
    return {
      kind: 'alterConstraint',
      name: parseName(parser),
      ...parseDeferral(parser),
      span: parser.spanFrom(start),
    };
  }
  if (parser.accept('alter')) return parseAlterColumn(parser, start);
  const setting = parseSetting(parser, start, null);
  if (setting !== null) return setting;
  for (const [phrase, feature] of Object.entries(UNSUPPORTED_ACTIONS)) parser.refuse(phrase, feature);
  const action = parser.expectOneOf(['enable replica', 'enable always', 'enable', 'disable']);
  parser.expect('trigger');
  const all = parser.accept('all');
  const name = all || parser.accept('user') ? null : parseName(parser);
  return { kind: 'setTriggerState', span: parser.spanFrom(start), name, all, state: action };
}
