import type { ObjectName } from '@minisql/catalog';
import { closestName, type Span, SqlError, SqlState } from '@minisql/errors';

export function errorAt(code: string, message: string, span: Span | undefined, hint?: string): SqlError {
  return new SqlError(code, message, { span, hint });
}

export const syntaxError = (message: string, span: Span | undefined): SqlError =>
  errorAt(SqlState.syntaxError, message, span);

export const typeMismatch = (message: string, span: Span | undefined, hint?: string): SqlError =>
  errorAt(SqlState.datatypeMismatch, message, span, hint);

/** Refuses something in PostgreSQL's own words, where it has no such feature either. */
export const refusal = (message: string, span: Span | undefined): SqlError =>
  errorAt(SqlState.featureNotSupported, message, span);

export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  const nearest = closestName(name, candidates);
  return nearest === null || nearest === name ? undefined : `Did you mean "${nearest}"?`;
}

export const spelled = ({ schema, name }: ObjectName): string =>
  schema === null ? name : `${schema}.${name}`;

/** Runs `work`, and points any error that it throws at `span`. */
export function locatedAt<Result>(span: Span | undefined, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof SqlError && span) error.span = span;
    throw error;
  }
}
