import type { Integer, SqlType, ValueContext } from '@minisql/types';

/** The session, as a running function sees it. */
export interface FunctionContext extends ValueContext {
  readonly statementTime: Integer;
  /** The time now, as a timestamptz. */
  clockTime(): Integer;
  notice(message: string): void;
  /** Quotes a name if SQL needs it to be, which depends on the parser's keywords. */
  quoteIdentifier(name: string): string;
}

/** One place where a function is called, with the types that its polymorphic parameters took there. */
export interface Call<Context = FunctionContext> {
  readonly context: Context;
  /** One for each argument, and for each variadic one. */
  readonly argumentTypes: readonly SqlType[];
  readonly returnType: SqlType;
}
