import type { Integer, SqlType, ValueContext } from '@minisql/types';

/** The session, as a running function sees it. */
export interface FunctionContext extends ValueContext {
  readonly statementTime: Integer;
  /** The time now, as a timestamptz. */
  clockTime(): Integer;
  notice(message: string): void;
}

/** One place where a function is called, with the types that its polymorphic parameters took there. */
export interface Call<Context = FunctionContext> {
  readonly context: Context;
  /** One for each argument, and for each variadic one. */
  readonly argumentTypes: readonly SqlType[];
  readonly returnType: SqlType;
}
