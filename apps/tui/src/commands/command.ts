import type { Connection } from '@minisql/protocol';
import type { Source } from '@minisql/transfer';
import type { Grid } from '../results/grid.js';
import type { Display, IncomingRows } from '../shell/display.js';
import type { Settings } from '../shell/settings.js';

export interface LastResult {
  /** Null if the rows were streamed out and not kept. */
  readonly grid: Grid | null;
  /** The statement, if it only reads and so may be run again. */
  readonly query: string | null;
}

/** What a command may use of the shell that runs it. */
export interface CommandContext {
  readonly connection: Connection;
  readonly display: Display;
  readonly settings: Settings;
  readonly lastResult: LastResult | null;
  readonly signal: AbortSignal | undefined;
  hasExited: boolean;
  run(source: Source, encoding?: string): Promise<void>;
  /** Shows rows in the current mode. */
  show(incoming: IncomingRows): Promise<unknown>;
}

export interface Command {
  readonly name: string;
  readonly aliases?: readonly string[];
  /** The arguments, as `.help` shows them. */
  readonly usage: string;
  readonly summary: string;
  /** What Tab offers after the name. */
  readonly completes?: 'tables' | 'files' | readonly string[];
  /** `text` is the rest of the line. */
  run(context: CommandContext, text: string): Promise<void> | void;
}
