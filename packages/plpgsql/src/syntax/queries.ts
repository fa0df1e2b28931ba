/** The statements that run SQL. */
import { nextStatement } from '@minisql/lexer';
import type * as sql from '@minisql/parser';
import { limitedTo } from './plain-sql.js';
import { type Reader, spellingOf } from './reader.js';
import { lookUp, readInto } from './targets.js';
import type { Clause, DynamicSql, EmbeddedSql, Into, QuerySource, Target } from './tree.js';

/** Any SQL statement. Its INTO clause may stand anywhere, and is blanked out of the text. */
export function readSql(reader: Reader): Clause<'sql'> {
  const { start } = reader.token;
  const end = nextStatement(reader.source, start)?.end ?? start;
  if (reader.at(';') || end === start) throw reader.unexpected();
  let text = reader.source.slice(start, end);
  let into: Into | null = null;
  while (reader.token.start < end) {
    const before = spellingOf(reader.previous);
    const token = reader.advance();
    if (token.symbol !== 'into' || before === 'insert' || before === 'merge' || before === '.') continue;
    if (into) throw reader.error('INTO specified more than once');
    into = readInto(reader);
    const [from, to] = [token.start - start, reader.previous.end - start];
    text = text.slice(0, from) + ' '.repeat(to - from) + text.slice(to);
  }
  const query = reader.embed({ text: text.trimEnd(), start });
  // STRICT has to look for a second row.
  return { kind: 'sql', query: into ? limitedTo(into.strict ? 2 : 1, query) : query, into };
}

export function readPerform(reader: Reader): Clause<'perform'> {
  return { kind: 'perform', query: reader.expressionUntil(';') };
}

function targetOf(reader: Reader, arg: sql.Expr): Target | null {
  let names: string[] = [];
  if (arg.kind === 'column') names = [...arg.qualifiers, arg.name];
  if (arg.kind === 'parameter') names = [`$${arg.number}`];
  const match = lookUp(reader, names);
  return match ? { variable: match.variable, path: names.slice(match.nameCount) } : null;
}

export function readCall(reader: Reader): Clause<'call'> {
  const query = reader.embed(reader.excerptUntil(';'), 'CALL ');
  const args = query.statement.kind === 'callProcedure' ? query.statement.call.args : [];
  return { kind: 'call', query, targets: args.map((arg) => targetOf(reader, arg)) };
}

const readUsing = (reader: Reader, ends: readonly string[]): EmbeddedSql[] =>
  reader.accept('using') ? reader.list(() => reader.expressionUntil(...ends, ',')) : [];

/** What follows EXECUTE. */
function readDynamic(reader: Reader, ...ends: readonly string[]): DynamicSql {
  return { kind: 'dynamic', text: reader.expressionUntil(...ends, 'using'), using: readUsing(reader, ends) };
}

export function readExecute(reader: Reader): Clause<'execute'> {
  const source = readDynamic(reader, ';', 'into');
  const into = reader.accept('into') ? readInto(reader) : null;
  const using = source.using.length > 0 ? source.using : readUsing(reader, [';']);
  return { kind: 'execute', source: { ...source, using }, into };
}

/** A query, or EXECUTE and the text of one. */
export function readQuerySource(reader: Reader, end: string): QuerySource {
  if (reader.accept('execute')) return readDynamic(reader, end);
  return { kind: 'static', query: reader.embed(reader.excerptUntil(end)) };
}
