/** RAISE, ASSERT and GET DIAGNOSTICS. */
import { readCondition } from './blocks.js';
import type { Reader } from './reader.js';
import { readTarget } from './targets.js';
import type { Clause, EmbeddedSql } from './tree.js';

const SEVERITIES = ['debug', 'log', 'info', 'notice', 'warning', 'exception'] as const;
const OPTIONS = [
  'errcode',
  'message',
  'detail',
  'hint',
  'column',
  'constraint',
  'datatype',
  'table',
  'schema',
] as const;

const CURRENT_ITEMS = ['row_count', 'pg_context'];
const STACKED_ITEMS = [
  'returned_sqlstate',
  'message_text',
  'pg_exception_detail',
  'pg_exception_hint',
  'pg_exception_context',
  'column_name',
  'constraint_name',
  'pg_datatype_name',
  'table_name',
  'schema_name',
];

/** Splits a format at each `%`, except that `%%` is a percent sign. */
function piecesOf(format: string): string[] {
  const pieces = [''];
  for (const part of format.split(/(%%?)/)) {
    if (part === '%') pieces.push('');
    else pieces[pieces.length - 1] += part === '%%' ? '%' : part;
  }
  return pieces;
}

function readOption(reader: Reader): Clause<'raise'>['options'][number] {
  const name = reader.acceptOneOf(OPTIONS);
  if (name === null) throw reader.error('unrecognized RAISE statement option');
  reader.expectAssignmentSign();
  return { name, value: reader.expressionUntil(';', ',') };
}

export function readRaise(reader: Reader): Clause<'raise' | 'reraise'> {
  if (reader.at(';')) return { kind: 'reraise' };
  const severity = reader.acceptOneOf(SEVERITIES) ?? 'exception';
  const pieces = reader.token.kind === 'string' ? piecesOf(reader.advance().value) : null;
  const condition = pieces || reader.at('using') ? null : readCondition(reader);
  const args: EmbeddedSql[] = [];
  while (pieces && reader.accept(',')) args.push(reader.expressionUntil(';', ',', 'using'));
  if (pieces && args.length !== pieces.length - 1) {
    throw reader.error(`too ${args.length < pieces.length ? 'few' : 'many'} parameters specified for RAISE`);
  }
  const options = reader.accept('using') ? reader.list(() => readOption(reader)) : [];
  return { kind: 'raise', severity, condition, pieces, args, options };
}

export function readAssert(reader: Reader): Clause<'assert'> {
  const condition = reader.expressionUntil(';', ',');
  return { kind: 'assert', condition, message: reader.accept(',') ? reader.expressionUntil(';') : null };
}

export function readDiagnostics(reader: Reader): Clause<'diagnostics'> {
  const stacked = reader.acceptOneOf(['current', 'stacked']) === 'stacked';
  reader.expect('diagnostics');
  const items = reader.list(() => {
    const target = readTarget(reader);
    reader.expectAssignmentSign();
    const item = reader.acceptOneOf([...CURRENT_ITEMS, ...STACKED_ITEMS]);
    if (item === null) throw reader.error('unrecognized GET DIAGNOSTICS item');
    if (item !== 'pg_context' && STACKED_ITEMS.includes(item) !== stacked) {
      const area = stacked ? 'STACKED' : 'CURRENT';
      throw reader.error(`diagnostics item ${item.toUpperCase()} is not allowed in GET ${area} DIAGNOSTICS`);
    }
    return { target, item };
  });
  return { kind: 'diagnostics', stacked, items };
}
