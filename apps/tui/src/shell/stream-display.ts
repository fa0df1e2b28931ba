import { once } from 'node:events';
import type { Progress, TextRow } from '@minisql/transfer';
import { drawResult, type Layout } from '../results/draw-result.js';
import { formatProgress } from '../text/quantities.js';
import { themeFor } from '../text/theme.js';
import { truncate } from '../text/width.js';
import { DataEscaper } from './data-escaper.js';
import type { Display, IncomingRows, ShownRows } from './display.js';

const WRITE_LENGTH = 65_536;
/** Also how long work must last before it gets a bar. */
const PROGRESS_INTERVAL_MS = 100;
const ERASE_LINE = '\r\x1b[K';

/** Results on stdout; notices, errors and the progress bar on stderr. */
export class StreamDisplay implements Display {
  // Notices use it too, so both streams must want colour.
  readonly theme = themeFor(process.stdout.isTTY ? process.stderr : process.stdout);
  readonly width = (process.stdout.isTTY && process.stdout.columns) || Number.POSITIVE_INFINITY;
  readonly feedsPrograms = true;
  private readonly escaper = process.stdout.isTTY ? new DataEscaper() : null;
  private progressDrawnAt = performance.now();
  private hasProgressBar = false;

  async print(lines: Iterable<string>): Promise<void> {
    let text = '';
    for (const line of lines) {
      text += `${line}\n`;
      if (text.length < WRITE_LENGTH) continue;
      await this.write(text);
      text = '';
    }
    // Callers need not await a short text, so it must not add a listener for each call.
    this.showProgress(null);
    process.stdout.write(text);
  }

  writeData(data: string | Uint8Array): Promise<void> {
    return this.write(this.escaper?.escape(data) ?? data);
  }

  async showRows({ fields, rows: incoming }: IncomingRows, layout: Layout): Promise<ShownRows> {
    const rows: TextRow[] = [];
    for await (const row of incoming) rows.push(row);
    const finishedAt = performance.now();
    await this.print(drawResult({ fields, rows }, layout, this.width, this.theme));
    return { rows, isComplete: true, finishedAt };
  }

  warn(text: string): void {
    this.showProgress(null);
    process.stderr.write(`${text}\n`);
  }

  showProgress(progress: Progress | null): void {
    if (progress === null) {
      if (this.hasProgressBar) process.stderr.write(ERASE_LINE);
      this.hasProgressBar = false;
    } else if (process.stderr.isTTY && performance.now() - this.progressDrawnAt >= PROGRESS_INTERVAL_MS) {
      process.stderr.write(
        ERASE_LINE + truncate(formatProgress(progress), (process.stderr.columns || 80) - 1),
      );
      this.progressDrawnAt = performance.now();
      this.hasProgressBar = true;
    }
  }

  private async write(data: string | Uint8Array): Promise<void> {
    this.showProgress(null);
    if (!process.stdout.write(data)) await once(process.stdout, 'drain');
  }
}
