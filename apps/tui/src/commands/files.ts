/** The commands that read and write files. */
import {
  copyFile,
  describeImport,
  dump,
  exportQuery,
  type ImportOptions,
  importFile,
  parseFileCopy,
  replaceFile,
  type Source,
} from '@minisql/transfer';
import { formatRowCount } from '../text/quantities.js';
import { printable, wrap } from '../text/width.js';
import { choose, expandHome, expectEnd, expectPath, readArguments, UsageError } from './arguments.js';
import type { Command, CommandContext } from './command.js';

const FILE_FORMATS = ['csv', 'tsv', 'json', 'jsonl'] as const;

const IMPORT_FLAGS = {
  '--table': 'value',
  '--format': 'value',
  '--encoding': 'value',
  '--delimiter': 'value',
  '--header': 'switch',
  '--no-header': 'switch',
  '--skip-lines': 'value',
  '--decimal': 'value',
  '--date-order': 'value',
  '--null': 'value',
  '--no-types': 'switch',
} as const;

export async function importAndReport(
  context: CommandContext,
  source: Source,
  options: ImportOptions,
  save?: () => Promise<void>,
): Promise<void> {
  const { connection, display, signal } = context;
  try {
    const report = await importFile(connection, source, {
      ...options,
      signal,
      onProgress: (progress) => display.showProgress(progress),
    });
    await save?.();
    await display.print(describeImport(report).flatMap((line) => wrap(printable(line), display.width)));
  } finally {
    display.showProgress(null);
  }
}

export async function writeDump(
  { connection, display, signal }: CommandContext,
  schemaOnly: boolean,
): Promise<void> {
  for await (const text of dump(connection, { schemaOnly, signal })) await display.writeData(text);
}

function readCount(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (!/^\d+$/.test(text)) throw new UsageError(`"${text}" is not a number of lines`);
  return Number(text);
}

function runImport(context: CommandContext, text: string): Promise<void> {
  const file = readArguments(text, IMPORT_FLAGS);
  const table = readArguments(file.rest, IMPORT_FLAGS);
  expectEnd(table.rest);
  const flags = new Map([...file.flags, ...table.flags]);
  return importAndReport(context, expectPath(file.operand), {
    table: table.operand ?? flags.get('--table'),
    format: choose(flags.get('--format'), FILE_FORMATS),
    encoding: flags.get('--encoding'),
    delimiter: flags.get('--delimiter'),
    header: flags.has('--no-header') ? false : flags.has('--header') || undefined,
    skipLines: readCount(flags.get('--skip-lines')),
    decimal: choose(flags.get('--decimal'), ['.', ',']),
    dateOrder: choose(flags.get('--date-order'), ['dmy', 'mdy', 'ymd']),
    nullText: flags.get('--null'),
    inferTypes: !flags.has('--no-types'),
  });
}

async function runExport(context: CommandContext, text: string): Promise<void> {
  const { operand, flags, rest } = readArguments(text, { '--format': 'value', '--raw': 'switch' });
  const path = expectPath(operand);
  const query = rest || context.lastResult?.query;
  if (!query) throw new UsageError('there is no query to export');
  const count = await exportQuery(context.connection, query, path, {
    format: choose(flags.get('--format'), FILE_FORMATS),
    raw: flags.has('--raw') || context.settings.raw,
    signal: context.signal,
  });
  await context.display.print([`Wrote ${formatRowCount(count)} to ${printable(path)}.`]);
}

async function runDump(context: CommandContext, text: string): Promise<void> {
  const { operand, flags, rest } = readArguments(text, { '--schema-only': 'switch' });
  expectEnd(rest);
  const schemaOnly = flags.has('--schema-only');
  if (operand === undefined) return writeDump(context, schemaOnly);
  const path = expandHome(operand);
  await replaceFile(path, dump(context.connection, { schemaOnly, signal: context.signal }));
  await context.display.print([`Wrote the database to ${printable(path)}.`]);
}

async function runCopy({ connection, display, signal }: CommandContext, text: string): Promise<void> {
  const copy = parseFileCopy(text);
  const path = expandHome(copy.path);
  try {
    const count = await copyFile(
      connection,
      { ...copy, path },
      { signal, onProgress: (progress) => display.showProgress(progress) },
    );
    await display.print([count === null ? `Wrote ${printable(path)}.` : `COPY ${count}`]);
  } finally {
    display.showProgress(null);
  }
}

export const fileCommands: readonly Command[] = [
  {
    name: '.read',
    aliases: ['\\i'],
    usage: 'FILE',
    summary: 'Run a script',
    completes: 'files',
    run(context, text) {
      const { operand, flags, rest } = readArguments(text, { '--encoding': 'value' });
      expectEnd(rest);
      return context.run(expectPath(operand), flags.get('--encoding'));
    },
  },
  {
    name: '.import',
    usage: 'FILE [TABLE]',
    summary: 'Load CSV, TSV, JSON or JSON Lines',
    completes: 'files',
    run: runImport,
  },
  {
    name: '.export',
    usage: 'FILE [QUERY]',
    summary: 'Save the rows of a query, or of the last one',
    completes: 'files',
    run: runExport,
  },
  {
    name: '.copy',
    aliases: ['\\copy'],
    usage: '…',
    summary: 'Run COPY with a file of this computer',
    run: runCopy,
  },
  { name: '.dump', usage: '[FILE]', summary: 'Write the database as SQL', completes: 'files', run: runDump },
];
