/** Checks SQL against a schema with the engine's own binder, and without data. */
import { locateError, notSupported, SqlError, SqlState, toSqlError } from '@minisql/errors';
import { tokenize } from '@minisql/lexer';
import { parse, parseStatements, type Statement } from '@minisql/parser';
import { type Described, describe, type StatementAnalysis, tablesChanged } from './describe.js';
import { definitionsOf, type Metadata } from './metadata.js';
import { Sandbox } from './sandbox.js';
import { type Finding, findingsIn } from './warnings.js';

/** `position`, `line` and `lineColumn` are as in a `SqlError`. */
export type Warning = Finding & Readonly<{ position: number; line: number; lineColumn: number }>;

export interface Analysis {
  /** Those without an error. */
  readonly statements: readonly StatementAnalysis[];
  readonly warnings: readonly Warning[];
  readonly errors: readonly SqlError[];
}

export interface AnalyzeOptions {
  /** Where unqualified names are sought, in place of the metadata's default or `public`. */
  readonly defaultSchema?: string;
}

function loadDefinitions(sql: string, sandbox: Sandbox): void {
  try {
    // What MiniSQL lacks, such as GRANT, is passed over: most of it says nothing about names and types.
    for (const statement of parseStatements(sql)) sandbox.apply(statement);
  } catch (thrown) {
    throw Object.assign(locateError(toSqlError(thrown), sql), { where: 'the schema' });
  }
}

function sandboxFor(schema: string | Metadata, options: AnalyzeOptions): Sandbox {
  const sandbox = new Sandbox();
  const definitions = typeof schema === 'string' ? [schema] : definitionsOf(schema);
  const chosen = options.defaultSchema ?? (typeof schema === 'string' ? undefined : schema.defaultSchema);
  for (const sql of definitions) loadDefinitions(sql, sandbox);
  if (chosen !== undefined && !sandbox.environment.catalog.findSchema(chosen)) {
    const names = sandbox.environment.catalog.all('schema').map(({ name }) => name);
    throw new SqlError(SqlState.invalidSchemaName, `schema "${chosen}" does not exist`, {
      hint: `The schemas are: ${names.join(', ')}.`,
    });
  }
  sandbox.useSchema(chosen ?? 'public');
  return sandbox;
}

function check(statement: Statement, sandbox: Sandbox): Described {
  if (statement.kind === 'unsupported') throw notSupported(statement.feature, statement.span);
  const { environment } = sandbox;
  sandbox.apply(statement);
  const described = describe(statement, statement.kind === 'createView' ? sandbox.environment : environment);
  const writes = [
    ...described.analysis.writes,
    ...tablesChanged(environment.catalog, sandbox.environment.catalog),
  ];
  return { ...described, analysis: { ...described.analysis, writes } };
}

function missingSemicolon(sql: string, last: Statement | undefined): Finding[] {
  const end = last?.span.end ?? 0;
  if (
    !last ||
    tokenize(sql.slice(end), { tolerant: true }).some(({ kind }) => kind !== 'comment' && kind !== 'end')
  )
    return [];
  const message = 'the last statement does not end with a semicolon';
  return [
    {
      code: 'missing-semicolon',
      message,
      hint: 'Whatever is appended to the script would join it.',
      span: { start: end, end },
    },
  ];
}

function located(finding: Finding, sql: string): Warning {
  const {
    position = 1,
    line = 1,
    lineColumn = 1,
  } = locateError(new SqlError(SqlState.warning, '', { span: finding.span }), sql);
  return { ...finding, position, line, lineColumn };
}

/**
 * Describes and checks each statement of a script. `schema` is DDL text or metadata, and DDL in the script
 * holds for the statements after it. It throws only if the schema itself is wrong.
 */
export function analyze(sql: string, schema: string | Metadata = '', options: AnalyzeOptions = {}): Analysis {
  const sandbox = sandboxFor(schema, options);
  const parsed = parse(sql);
  const statements: StatementAnalysis[] = [];
  const findings: Finding[] = [];
  const errors = [...parsed.errors];
  for (const statement of parsed.statements) {
    let described: Described | null = null;
    try {
      described = check(statement, sandbox);
      statements.push(described.analysis);
    } catch (thrown) {
      const error = toSqlError(thrown);
      error.span ??= statement.span;
      errors.push(locateError(error, sql));
    }
    findings.push(...findingsIn(statement, described?.resolutions ?? null));
  }
  findings.push(...missingSemicolon(sql, parsed.statements.at(-1)));
  errors.sort((left, right) => (left.position ?? 0) - (right.position ?? 0));
  return { statements, warnings: findings.map((finding) => located(finding, sql)), errors };
}
