import { existsSync } from 'node:fs';
import type { ImportOptions } from '@minisql/transfer';
import { type Command, Option } from 'commander';
import { type DatabaseFlags, expectFile, isServerAddress, openerOf, withConnection } from '../databases.js';
import { examples, sourceOf, wholeNumber } from '../options.js';
import { stopSignal } from '../stop.js';

type ImportFlags = DatabaseFlags & ImportOptions & Readonly<{ null?: string; types: boolean }>;

function addDatabaseOptions(command: Command): Command {
  return command
    .requiredOption('--db <file>', "the database file, or a server's HOST:PORT or URL")
    .option('--ca <file>', 'trust this certificate authority (PEM) for wss://');
}

async function importInto(file: string, flags: ImportFlags): Promise<void> {
  if (file !== '-') expectFile(file);
  const { runImport } = await import('@minisql/tui');
  const optionsOf = (): ImportOptions => ({
    ...flags,
    nullText: flags.null,
    inferTypes: flags.types,
    signal: stopSignal(),
  });
  if (isServerAddress(flags.db) || existsSync(flags.db)) {
    return withConnection(openerOf(flags), (connection) =>
      runImport(connection, sourceOf(file), optionsOf()),
    );
  }
  // A new database is built in memory. Its rows are then written once, not logged first, and a failure leaves no file.
  const database = await (await import('@minisql/engine')).open();
  try {
    await runImport(database, sourceOf(file), optionsOf(), () => database.backup(flags.db));
  } finally {
    await database.close();
  }
}

export function addTransferCommands(program: Command): void {
  addDatabaseOptions(program.command('import'))
    .description('load a CSV, TSV, JSON or JSON Lines file into a table')
    .argument('<file>', 'the file to load; - is stdin')
    .option('--table <name>', 'an existing or a new table (default: named after the file)')
    .addOption(new Option('--format <format>', "the file's format").choices(['csv', 'tsv', 'json', 'jsonl']))
    .option('--encoding <name>', 'such as utf-8, utf-16le or windows-1252')
    .option('--delimiter <character>', 'what separates the fields')
    .option('--header', 'the first row names the columns')
    .option('--no-header', 'the first row is data')
    .option('--skip-lines <count>', 'lines to pass over before the header', wholeNumber(0))
    .addOption(new Option('--decimal <mark>', 'the decimal mark').choices(['.', ',']))
    .addOption(new Option('--date-order <order>', 'how to read 03/04/2024').choices(['dmy', 'mdy', 'ymd']))
    .option('--null <text>', 'the text that stands for NULL')
    .option('--no-types', 'make every column of a new table text')
    .addHelpText(
      'after',
      '\nWhat no option settles is detected. A bad row stops the import, and nothing is kept.',
    )
    .addHelpText(
      'after',
      examples(
        'minisql import sales.csv --db app.db',
        'minisql import export.csv --db app.db --table orders --date-order dmy',
        'minisql import events.jsonl --db ws://localhost:1433',
      ),
    )
    .action(importInto);

  addDatabaseOptions(program.command('dump'))
    .description('write SQL that restores the database in MiniSQL or PostgreSQL')
    .option('--schema-only', 'leave the rows out')
    .option('--metadata', 'write the schema as metadata.json, for minisql check')
    .addHelpText(
      'after',
      examples(
        'minisql dump --db app.db > app.sql',
        'minisql dump --db ws://localhost:1433 | psql shop',
        'minisql dump --db app.db --metadata > metadata.json',
      ),
    )
    .action((flags: DatabaseFlags & { schemaOnly?: boolean; metadata?: boolean }) => {
      if (!isServerAddress(flags.db)) expectFile(flags.db);
      return withConnection(openerOf(flags), async (connection) => {
        if (flags.metadata) {
          const { readMetadata } = await import('@minisql/planner');
          return console.log(JSON.stringify(await readMetadata(connection), null, 2));
        }
        const { runDump } = await import('@minisql/tui');
        await runDump(connection, { schemaOnly: flags.schemaOnly, signal: stopSignal() });
      });
    });
}
