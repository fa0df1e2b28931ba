/** DECLARE … BEGIN … EXCEPTION … END */
import { SqlState } from '@minisql/errors';
import { parseTypeName } from '@minisql/parser';
import { REFCURSOR, TEXT } from '@minisql/types';
import { codeOfCondition, isSqlState } from './conditions.js';
import { type Reader, relocated, spellingOf } from './reader.js';
import { lookUp } from './targets.js';
import type { Clause, Handler, TypeSource, Variable } from './tree.js';

/** What follows `names%`. */
function readCopiedType(reader: Reader, names: readonly string[]): TypeSource {
  const isRow = reader.accept('rowtype');
  if (!isRow) reader.expect('type');
  const match = isRow ? undefined : lookUp(reader, names);
  if (match) return { kind: 'variable', slot: match.variable.slot, field: names.at(match.nameCount) ?? null };
  const [name, schema = null] = (isRow ? names : names.slice(0, -1)).toReversed();
  if (name === undefined) throw reader.error(`variable "${names[0]}" does not exist`);
  return { kind: 'relation', schema, name, column: isRow ? null : names[names.length - 1] };
}

function readType(reader: Reader): TypeSource {
  const names = reader.dottedName();
  if (names.length > 0 && spellingOf(reader.peek(2 * names.length - 1)) === '%') {
    reader.skip(2 * names.length);
    return readCopiedType(reader, names);
  }
  const { text, start } = reader.excerptUntil(';', 'collate', 'not', ':=', '=', 'default', ',', ')');
  return { kind: 'named', name: relocated(start, () => parseTypeName(text)) };
}

/** `[NO] SCROLL`, or null. */
export function readScroll(reader: Reader): boolean | null {
  if (!reader.accept('no')) return reader.accept('scroll') ? true : null;
  reader.expect('scroll');
  return false;
}

function readCursor(reader: Reader, name: string): Variable {
  const scroll = readScroll(reader);
  reader.expect('cursor');
  const cursor = reader.inScope(name, () => {
    let parameters: Variable[] = [];
    if (reader.accept('(')) {
      parameters = reader.list(() =>
        reader.declare({ name: reader.expectNewName(), type: readType(reader) }),
      );
      reader.expect(')');
    }
    if (!reader.accept('for', 'is')) throw reader.unexpected();
    return { parameters, scroll, query: reader.embed(reader.excerptUntil(';')) };
  });
  return reader.declare({ name, type: { kind: 'fixed', type: REFCURSOR }, cursor });
}

function readAlias(reader: Reader, name: string): void {
  const names = reader.dottedName();
  const match = lookUp(reader, names);
  if (match?.nameCount !== names.length) {
    throw reader.error(`variable "${names.join('.')}" does not exist`, SqlState.undefinedObject);
  }
  reader.skip(2 * names.length - 1);
  reader.alias(name, match.variable);
}

/** Every collation that exists here orders by code point. */
function skipCollation(reader: Reader): void {
  const names = reader.dottedName();
  const name = names.at(-1) ?? '';
  if (!['C', 'POSIX', 'default', 'ucs_basic'].includes(name)) {
    throw reader.error(`collation "${name}" is not supported`, SqlState.featureNotSupported);
  }
  reader.skip(2 * names.length - 1);
}

/** Gives null for an alias. */
function readDeclaration(reader: Reader): Variable | null {
  const name = reader.expectNewName();
  if (reader.at('no', 'scroll', 'cursor')) return readCursor(reader, name);
  if (reader.accept('alias')) {
    reader.expect('for');
    readAlias(reader, name);
    return null;
  }
  const isConstant = reader.accept('constant');
  const type = readType(reader);
  if (reader.accept('collate')) skipCollation(reader);
  const notNull = reader.accept('not');
  if (notNull) reader.expect('null');
  const initial = reader.accept(':=', '=', 'default') ? reader.expressionUntil(';') : undefined;
  if (notNull && !initial) {
    const message = `variable "${name}" must have a default value, since it's declared NOT NULL`;
    throw reader.error(message, SqlState.nullValueNotAllowed);
  }
  return reader.declare({ name, type, isConstant, notNull, initial });
}

/** A name, or `SQLSTATE '…'`. */
export function readCondition(reader: Reader): Readonly<{ name: string; code: string }> {
  if (!reader.accept('sqlstate')) {
    const name = reader.expectName();
    return { name, code: codeOfCondition(name) };
  }
  if (reader.token.kind !== 'string') throw reader.unexpected();
  if (!isSqlState(reader.token.value)) throw reader.error('invalid SQLSTATE code');
  const code = reader.advance().value;
  return { name: code, code };
}

function readExceptions(reader: Reader): Clause<'block'>['exceptions'] {
  const [state, message] = ['sqlstate', 'sqlerrm'].map((name) =>
    reader.declare({ name, type: { kind: 'fixed', type: TEXT }, isConstant: true }),
  );
  const handlers: Handler[] = [];
  do {
    reader.expect('when');
    const conditions: string[] = [];
    do conditions.push(reader.accept('others') ? 'others' : readCondition(reader).code);
    while (reader.accept('or'));
    reader.expect('then');
    handlers.push({ conditions, body: reader.statementsUntil('when', 'end') });
  } while (reader.at('when'));
  return { state, message, handlers };
}

export function readBlock(reader: Reader, label: string | null): Clause<'block'> {
  const landmark = { label, isLoop: false };
  return reader.within(landmark, () => {
    const variables: Variable[] = [];
    if (!reader.at('declare', 'begin')) throw reader.unexpected();
    while (!reader.accept('begin')) {
      if (reader.accept('declare')) continue;
      const variable = readDeclaration(reader);
      if (variable) variables.push(variable);
      reader.expect(';');
    }
    const body = reader.statementsUntil('exception', 'end');
    const exceptions = reader.accept('exception') ? readExceptions(reader) : null;
    reader.expect('end');
    reader.acceptEndLabel(label);
    return { kind: 'block', landmark, variables, body, exceptions };
  });
}
