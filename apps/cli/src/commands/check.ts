import { renderError, SqlError, SqlState } from '@minisql/errors';
import type { Analysis, Metadata } from '@minisql/planner';
import { type Command, Option } from 'commander';
import { expectFile, isServerAddress, openerOf, withConnection } from '../databases.js';
import { examples } from '../options.js';
import { displayName, readText } from '../read-text.js';

type CheckFlags = Readonly<{
  schema?: string;
  db?: string;
  ca?: string;
  defaultSchema?: string;
  format: 'text' | 'json';
}>;

type Checked = Readonly<{ file: string; source: string; analysis: Analysis }>;

async function readSchemaFile(path: string): Promise<string | Metadata> {
  const text = await readText(path);
  if (!/\.json$/i.test(path) && !text.trimStart().startsWith('{')) return text;
  try {
    return JSON.parse(text);
  } catch (error) {
    const detail = (error as SyntaxError).message;
    throw new SqlError(SqlState.invalidTextRepresentation, `file "${path}" is not valid JSON`, { detail });
  }
}

async function readSchema({ schema, db, ca }: CheckFlags): Promise<string | Metadata> {
  if (db === undefined) return schema === undefined ? '' : readSchemaFile(schema);
  if (!isServerAddress(db)) expectFile(db);
  return withConnection(openerOf({ db, ca }), (await import('@minisql/planner')).readMetadata);
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

function printText(results: readonly Checked[]): void {
  for (const { file, source, analysis } of results) {
    const reports = [
      ...analysis.errors.map((report) => ({ report, severity: 'ERROR' })),
      ...analysis.warnings.map((report) => ({ report, severity: 'WARNING' })),
    ].sort((left, right) => (left.report.position ?? 0) - (right.report.position ?? 0));
    for (const { report, severity } of reports)
      console.log(`${renderError(report, source, { fileName: file, severity })}\n`);
  }
  const total = (list: 'errors' | 'warnings'): number =>
    results.reduce((sum, { analysis }) => sum + analysis[list].length, 0);
  console.log(`${counted(total('errors'), 'error')}, ${counted(total('warnings'), 'warning')}`);
}

function printJson(results: readonly Checked[]): void {
  const all = (list: keyof Analysis): object[] =>
    results.flatMap(({ file, analysis }) =>
      // An error's message is not enumerable.
      analysis[list].map((item) => ({
        file,
        ...item,
        ...(item instanceof Error && { message: item.message }),
      })),
    );
  const report = { statements: all('statements'), warnings: all('warnings'), errors: all('errors') };
  console.log(JSON.stringify(report, null, 2));
}

/** Returns whether the scripts are free of errors. */
async function check(paths: readonly string[], flags: CheckFlags): Promise<boolean> {
  const { analyze } = await import('@minisql/planner');
  const schema = await readSchema(flags);
  const results: Checked[] = [];
  for (const path of paths) {
    const source = await readText(path);
    try {
      const analysis = analyze(source, schema, { defaultSchema: flags.defaultSchema });
      results.push({ file: displayName(path), source, analysis });
    } catch (error) {
      if (!(error instanceof SqlError) || typeof schema !== 'string') throw error;
      console.error(renderError(error, schema, { fileName: flags.schema }));
      return false;
    }
  }
  (flags.format === 'json' ? printJson : printText)(results);
  return results.every(({ analysis }) => analysis.errors.length === 0);
}

export function addCheckCommand(program: Command): void {
  program
    .command('check')
    .description('find the mistakes in SQL without running it')
    .argument('[scripts...]', 'the files to check, each by itself (default: stdin)')
    .option('--schema <file>', 'the schema, as DDL or as metadata.json')
    .addOption(
      new Option(
        '--db <file>',
        "take the schema from a database file, or a server's HOST:PORT or URL",
      ).conflicts('schema'),
    )
    .option('--ca <file>', 'trust this certificate authority (PEM) for wss://')
    .option('--default-schema <name>', 'where unqualified names are sought before public')
    .addOption(
      new Option('--format <format>', 'the form of the report').choices(['text', 'json']).default('text'),
    )
    .addHelpText('after', '\nIt exits with 1 if there is an error. Warnings alone leave the exit code 0.')
    .addHelpText(
      'after',
      examples(
        'minisql check queries.sql --schema schema.sql',
        'minisql check reports/*.sql --schema metadata.json --format json',
        'minisql check migration.sql --db app.db',
      ),
    )
    .action(async (paths: string[], flags: CheckFlags) => {
      if (!(await check(paths.length > 0 ? paths : ['-'], flags))) process.exitCode = 1;
    });
}
