import { Readable } from 'node:stream';
import { renderError } from '@minisql/errors';
import type { Command } from 'commander';
import { examples } from '../options.js';
import { displayName, readText } from '../read-text.js';

type FormatFlags = Readonly<{ write?: boolean; check?: boolean }>;

/** Returns whether all went well. A script with a syntax error is left as it is. */
async function formatFile(path: string, { write, check }: FormatFlags): Promise<boolean> {
  const { format, parse } = await import('@minisql/parser');
  const source = await readText(path);
  const { statements, errors } = parse(source);
  for (const error of errors) console.error(renderError(error, source, { fileName: displayName(path) }));
  if (errors.length > 0) return false;
  // Comments belong to statements, so a script of nothing else has to be kept as it is.
  const formatted = statements.length === 0 ? source : `${format(statements)}\n`;
  if (check) {
    if (formatted !== source) console.error(`${path} is not formatted`);
    return formatted === source;
  }
  if (!write || path === '-') process.stdout.write(formatted);
  else if (formatted !== source)
    await (await import('@minisql/transfer')).replaceFile(path, Readable.from([formatted]));
  return true;
}

export function addFormatCommand(program: Command): void {
  program
    .command('format')
    .description('lay SQL out in one style, with its comments')
    .argument('[scripts...]', 'the files to format (default: stdin)')
    .option('--write', 'change the files instead of printing them')
    .option('--check', 'print nothing, and exit with 1 if a file would change')
    .addHelpText(
      'after',
      examples(
        'minisql format query.sql',
        'minisql format --write migrations/*.sql',
        'echo "select 1" | minisql format',
      ),
    )
    .action(async (paths: string[], flags: FormatFlags) => {
      for (const path of paths.length > 0 ? paths : ['-']) {
        if (!(await formatFile(path, flags))) process.exitCode = 1;
      }
    });
}
