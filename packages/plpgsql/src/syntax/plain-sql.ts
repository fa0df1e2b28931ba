/** SQL that has parameters but no procedural code around it. */
import { parseStatements } from '@minisql/parser';
import type { Namespace } from './namespace.js';
import type { EmbeddedSql, Variable } from './tree.js';

/** The query need not make more rows than are read. */
export function limitedTo(rowCount: number, query: EmbeddedSql): EmbeddedSql {
  const { statement } = query;
  if (statement.kind !== 'select' || statement.from.length === 0 || statement.limit !== null) return query;
  const limit = { kind: 'number', span: statement.span, text: String(rowCount) } as const;
  return { ...query, statement: { ...statement, limit } };
}

/** Reads the body of a SQL function, or the text that EXECUTE was given. A parameter's slot is its position. */
export function parsePlainSql(
  text: string,
  label: string | null,
  parameters: readonly (string | null)[],
): EmbeddedSql[] {
  let names: Namespace = { name: label, variable: null, outer: null };
  for (const [slot, name] of parameters.entries()) {
    const variable: Variable = { slot, name: name ?? `$${slot + 1}`, type: { kind: 'parameter' } };
    names = { name: `$${slot + 1}`, variable, outer: { name: variable.name, variable, outer: names } };
  }
  return parseStatements(text).map((statement, id) => ({
    id,
    text: text.slice(statement.span.start, statement.span.end),
    statement,
    names,
  }));
}
