/** The client without a prompt. Nothing here loads Ink. */
import type { Connection } from '@minisql/protocol';
import type { ImportOptions, Source } from '@minisql/transfer';
import { importAndReport, writeDump } from '../commands/files.js';
import { themeFor } from '../text/theme.js';
import { reportError } from './error-report.js';
import type { Mode } from './settings.js';
import { Shell } from './shell.js';
import { StreamDisplay } from './stream-display.js';

export interface BatchOptions {
  mode?: Mode;
  raw?: boolean;
  /** The scripts' encoding, where it cannot be detected. */
  encoding?: string;
  signal?: AbortSignal;
}

function createShell(connection: Connection, { mode = 'table', raw = false, signal }: BatchOptions): Shell {
  const shell = new Shell(connection, new StreamDisplay(), { mode, raw, timer: false });
  shell.signal = signal;
  return shell;
}

/** Runs scripts in order, and throws the first error. */
export async function runBatch(
  connection: Connection,
  sources: Source[],
  options: BatchOptions = {},
): Promise<void> {
  const shell = createShell(connection, options);
  for (const source of sources) {
    if (!shell.hasExited) await shell.run(source, typeof source === 'string' ? options.encoding : undefined);
  }
}

/** Imports a file with a progress bar, and says what was detected once `save` has made it last. */
export function runImport(
  connection: Connection,
  source: Source,
  options: ImportOptions,
  save?: () => Promise<void>,
): Promise<void> {
  return importAndReport(createShell(connection, { signal: options.signal }), source, options, save);
}

/** Writes the database to stdout as SQL. */
export function runDump(
  connection: Connection,
  options: { schemaOnly?: boolean; signal?: AbortSignal },
): Promise<void> {
  return writeDump(createShell(connection, options), options.schemaOnly ?? false);
}

/** Writes an error to stderr with its SQLSTATE, and its place if it has one. */
export function printError(thrown: unknown): void {
  const width = process.stderr.columns || Number.POSITIVE_INFINITY;
  process.stderr.write(`${reportError(thrown, width, themeFor(process.stderr))}\n`);
}
