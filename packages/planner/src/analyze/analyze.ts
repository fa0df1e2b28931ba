/** Checks SQL against a schema with the engine's own binder, and without data. */
import {
  expectSqlText,
  notSupported,
  type Place,
  placeFinder,
  type Span,
  type SqlError,
  toSqlError,
} from '@minisql/errors';
import { parse, type Statement } from '@minisql/parser';
import { isDdl } from '../ddl/index.js';
import type { Analysis, StatementAnalysis } from './analysis.js';
import { type Described, describe, tablesChanged } from './describe.js';
import { withoutPsqlLines } from './psql-lines.js';
import type { Sandbox } from './sandbox.js';
import { loadSchema } from './schema/load.js';
import type { Metadata } from './schema/metadata.js';
import type { Finding } from './warnings/finding.js';
import { findingsIn, missingSemicolon } from './warnings/warnings.js';

export interface AnalyzeOptions {
  /** Where unqualified names are sought before `public`, in place of the metadata's default. */
  readonly defaultSchema?: string;
}

function check(statement: Statement, sandbox: Sandbox): Described {
  if (statement.kind === 'unsupported') throw notSupported(statement.feature, statement.span);
  const before = sandbox.environment;
  sandbox.apply(statement);
  const after = sandbox.environment;
  // A recursive view's query names the view.
  const described = describe(statement, statement.kind === 'createView' ? after : before, sandbox);
  const changed = isDdl(statement) ? tablesChanged(before.catalog, after.catalog) : [];
  const writes = [...described.analysis.writes, ...changed];
  return { ...described, analysis: { ...described.analysis, writes } };
}

/** Sorts reports by their places in `sql`, and adds those places to them. */
function located<Report extends { span?: Span }>(
  reports: readonly Report[],
  sql: string,
): (Report & Place)[] {
  const startOf = (report: Report): number => report.span?.start ?? 0;
  const placeOf = placeFinder(sql);
  return reports
    .toSorted((left, right) => startOf(left) - startOf(right))
    .map((report) => Object.assign(report, placeOf(startOf(report))));
}

/**
 * Describes and checks each statement of a script. `schema` is DDL text or metadata, and DDL in the script
 * holds for the statements after it. It throws only if the schema itself is wrong.
 */
export function analyze(sql: string, schema: string | Metadata = '', options: AnalyzeOptions = {}): Analysis {
  expectSqlText(sql);
  const sandbox = loadSchema(schema, options.defaultSchema);
  const script = withoutPsqlLines(sql);
  const parsed = parse(script);
  const statements: StatementAnalysis[] = [];
  const findings: Finding[] = missingSemicolon(script, parsed.statements.at(-1));
  const errors: SqlError[] = [...parsed.errors];
  for (const statement of parsed.statements) {
    let described: Described | null = null;
    try {
      described = check(statement, sandbox);
      statements.push(described.analysis);
    } catch (thrown) {
      const error = toSqlError(thrown);
      error.span ??= statement.span;
      errors.push(error);
    }
    for (const finding of findingsIn(statement, described?.resolutions ?? null)) findings.push(finding);
  }
  return { statements, warnings: located(findings, sql), errors: located(errors, sql) };
}
