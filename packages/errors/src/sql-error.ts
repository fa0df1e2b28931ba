import { SqlState } from './sql-state.js';

/** UTF-16 offsets into the query text; `end` is exclusive. */
export type Span = Readonly<{ start: number; end: number }>;

/** What an error can say besides its message. The names are node-postgres's. */
export interface SqlErrorFields {
  detail?: string;
  hint?: string;
  /** The place in the SQL text that the error is about. */
  span?: Span;
  /** Where `span` starts, counted in code points from 1, as PostgreSQL does. */
  position?: number;
  line?: number;
  /** The place in `line`, counted in code points from 1. `column` is a table's column. */
  lineColumn?: number;
  /** The function or COPY line that was running. */
  where?: string;
  schema?: string;
  table?: string;
  column?: string;
  dataType?: string;
  constraint?: string;
}

/** Every failure that MiniSQL reports. */
export class SqlError extends Error implements SqlErrorFields {
  override readonly name = 'SqlError';
  /** The five-character SQLSTATE. */
  readonly code: string;
  declare detail?: string;
  declare hint?: string;
  declare span?: Span;
  declare position?: number;
  declare line?: number;
  declare lineColumn?: number;
  declare where?: string;
  declare schema?: string;
  declare table?: string;
  declare column?: string;
  declare dataType?: string;
  declare constraint?: string;

  constructor(code: string, message: string, fields: SqlErrorFields = {}) {
    super(message);
    this.code = code;
    for (const [key, value] of Object.entries(fields)) {
      if (value !== undefined) Object.assign(this, { [key]: value });
    }
  }
}

/** Refuses what MiniSQL lacks, by its name. */
export function notSupported(feature: string, span?: Span): SqlError {
  return new SqlError(SqlState.featureNotSupported, `${feature} is not supported`, { span });
}

/** Refuses an argument or an option whose type is right and whose value is not. */
export function invalidParameter(message: string, hint?: string): SqlError {
  return new SqlError(SqlState.invalidParameterValue, message, { hint });
}

/** For callers in JavaScript, who may pass a file's bytes. */
export function expectSqlText(sql: unknown): void {
  if (typeof sql !== 'string') throw invalidParameter('the SQL must be a string');
}

/** States an invariant. A failure is a bug in MiniSQL, never a user's mistake. */
export function assert(condition: unknown, invariant: string): asserts condition {
  if (!condition) throw new SqlError(SqlState.internalError, `internal error: expected ${invariant}`);
}

/** Gives a SQLSTATE to anything thrown, naming the limits of the JavaScript runtime as limits. */
export function toSqlError(thrown: unknown): SqlError {
  if (thrown instanceof SqlError) return thrown;
  const message = thrown instanceof Error ? thrown.message : String(thrown);
  if (/call stack size|too much recursion/i.test(message)) {
    return new SqlError(SqlState.statementTooComplex, 'stack depth limit exceeded');
  }
  if (thrown instanceof RangeError && /length|allocation|too big|maximum size/i.test(message)) {
    return new SqlError(SqlState.programLimitExceeded, 'value or result is too large', { detail: message });
  }
  const error = new SqlError(SqlState.internalError, `internal error: ${message}`);
  error.cause = thrown;
  return error;
}
