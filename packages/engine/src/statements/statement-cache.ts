import { invalidParameter, locateError, SqlError, SqlState } from '@minisql/errors';
import { parseStatements, type Statement } from '@minisql/parser';
import { checkStatementLength } from '../limits.js';
import type { CachedPlan } from './plans.js';

const MAX_ENTRIES = 2000;
const MAX_TOTAL_LENGTH = 2 << 20;
/** Longer statements are mostly data, and are seldom run twice. */
const MAX_CACHED_LENGTH = 128 << 10;

export class ParsedStatement {
  /** The most recent first. */
  readonly plans: CachedPlan[] = [];
  isReused = false;

  constructor(
    /** The text that the tree's spans refer to, which may hold other statements too. */
    readonly sql: string,
    /** Null for an empty statement. */
    readonly ast: Statement | null,
  ) {}
}

export function parseOne(sql: string): ParsedStatement {
  if (typeof sql !== 'string') throw invalidParameter('a statement must be a string');
  checkStatementLength(sql);
  const [first = null, second] = parseStatements(sql);
  if (second === undefined) return new ParsedStatement(sql, first);
  const fields = { span: second.span, hint: 'Run a script with exec().' };
  throw locateError(
    new SqlError(SqlState.syntaxError, 'cannot run multiple commands as one statement', fields),
    sql,
  );
}

/** Statements by their text. Forks share one, and so share their plans. */
export class StatementCache {
  readonly #entries = new Map<string, ParsedStatement>();
  #totalLength = 0;

  find(sql: string): ParsedStatement | undefined {
    const statement = this.#entries.get(sql);
    if (statement !== undefined) statement.isReused = true;
    return statement;
  }

  get(sql: string): ParsedStatement {
    return this.find(sql) ?? this.add(parseOne(sql));
  }

  add(statement: ParsedStatement): ParsedStatement {
    if (statement.sql.length > MAX_CACHED_LENGTH) return statement;
    this.#entries.set(statement.sql, statement);
    this.#totalLength += statement.sql.length;
    if (this.#entries.size > MAX_ENTRIES || this.#totalLength > MAX_TOTAL_LENGTH) this.#makeRoom();
    return statement;
  }

  /** Frees half of the cache, first of the statements that were not run again since the last time. */
  #makeRoom(): void {
    const statements = [...this.#entries.values()];
    const reused = statements.filter(({ isReused }) => isReused);
    for (const { sql } of [...statements.filter(({ isReused }) => !isReused), ...reused]) {
      if (2 * this.#entries.size <= MAX_ENTRIES && 2 * this.#totalLength <= MAX_TOTAL_LENGTH) break;
      this.#entries.delete(sql);
      this.#totalLength -= sql.length;
    }
    for (const statement of reused) statement.isReused = false;
  }
}
