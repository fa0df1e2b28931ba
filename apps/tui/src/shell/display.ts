import type { Field } from '@minisql/protocol';
import type { Progress, TextRow } from '@minisql/transfer';
import type { Layout } from '../results/draw-result.js';
import type { Theme } from '../text/theme.js';

/** The rows of a statement that is still running. */
export interface IncomingRows {
  readonly fields: Field[];
  readonly rows: AsyncIterable<TextRow>;
  /** The statement only reads, so nothing is lost if its last rows are never asked for. */
  readonly mayStopEarly: boolean;
}

export interface ShownRows {
  readonly rows: readonly TextRow[];
  readonly isComplete: boolean;
  /** When the last row arrived, by `performance.now()`. Null if that depended on the reader. */
  readonly finishedAt: number | null;
}

/** Where a shell's output goes: to the standard streams, or to the interactive screen. */
export interface Display {
  readonly theme: Theme;
  /** Infinity unless the output is a terminal. */
  readonly width: number;
  /** Whether only rows may be written, when they are in a format that programs read. */
  readonly feedsPrograms: boolean;
  /** Writes lines that are already safe for a terminal. */
  print(lines: Iterable<string>): Promise<void>;
  /** Writes CSV, JSON, COPY data or a dump: unchanged to a pipe, and escaped to a terminal. */
  writeData(data: string | Uint8Array): Promise<void>;
  showRows(incoming: IncomingRows, layout: Layout): Promise<ShownRows>;
  /** Writes a notice or an error. */
  warn(text: string): void;
  /** Null takes the bar away. */
  showProgress(progress: Progress | null): void;
}
