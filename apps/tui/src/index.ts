import type { Connection } from '@minisql/protocol';
import type { InteractiveOptions } from './interactive/session.js';

export { type BatchOptions, printError, runBatch, runDump, runImport } from './shell/batch.js';
export type { Mode } from './shell/settings.js';
export type { InteractiveOptions };

/** Runs the prompt until the user leaves. Only this loads Ink and React. */
export async function runInteractive(connection: Connection, options: InteractiveOptions): Promise<void> {
  const { runSession } = await import('./interactive/session.js');
  await runSession(connection, options);
}
