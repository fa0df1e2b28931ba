import { setImmediate } from 'node:timers/promises';
import type { Progress } from '@minisql/transfer';
import type { Key } from '../editor/key.js';
import { drawResult, type Layout } from '../results/draw-result.js';
import type { Grid } from '../results/grid.js';
import { isPlan } from '../results/plan-tree.js';
import { DataEscaper } from '../shell/data-escaper.js';
import type { Display, IncomingRows, ShownRows } from '../shell/display.js';
import type { Theme } from '../text/theme.js';
import { RowLoader } from './row-loader.js';
import type { Screen } from './screen.js';
import { Viewer } from './viewer.js';

/** A longer result leaves only the page last seen in the scrollback. */
const MOST_LINES_KEPT = 200;

/** Shows a shell's output on the interactive screen, and opens the viewer for what does not fit. */
export class ScreenDisplay implements Display {
  readonly feedsPrograms = false;
  progress: Progress | null = null;
  viewer: Viewer | null = null;
  private closeViewer: (() => void) | null = null;
  private readonly escaper = new DataEscaper();

  constructor(
    private readonly screen: Screen,
    readonly theme: Theme,
  ) {}

  get width(): number {
    return this.screen.size.width;
  }

  async print(lines: Iterable<string>): Promise<void> {
    for (const line of lines) this.screen.print(`${line}\n`);
  }

  async writeData(data: string | Uint8Array): Promise<void> {
    this.screen.print(this.escaper.escape(data));
    await setImmediate();
  }

  warn(text: string): void {
    this.screen.print(`${text}\n`);
  }

  showProgress(progress: Progress | null): void {
    this.progress = progress;
  }

  pressInViewer(key: Key): void {
    if (this.viewer?.press(key, this.screen.size) === false) this.closeViewer?.();
  }

  async showRows(incoming: IncomingRows, layout: Layout): Promise<ShownRows> {
    const { height } = this.screen.size;
    const loader = await new Promise<RowLoader>((resolve, reject) => {
      const started: RowLoader = new RowLoader(incoming, (count) => count > height && resolve(started));
      started.ended.then(() => resolve(started), reject);
    });
    const grid = { fields: incoming.fields, rows: loader.rows };
    if (layout === 'markdown' || isPlan(grid)) {
      loader.reach(Number.POSITIVE_INFINITY);
      await loader.ended;
      await this.print(drawResult(grid, layout, this.width, this.theme));
    } else {
      // The status line and the next prompt need room too.
      const whole = this.drawWithin(height - 2, loader, grid, layout);
      await this.print(whole ?? (await this.browse(loader, grid, layout)));
      await loader.ended;
    }
    return { rows: loader.rows, isComplete: loader.state === 'complete', finishedAt: loader.finishedAt };
  }

  /** The whole result, unless it is still arriving or needs more lines. */
  private drawWithin(mostLines: number, loader: RowLoader, grid: Grid, layout: Layout): string[] | null {
    if (loader.state !== 'complete') return null;
    const limit = grid.rows.length === 0 ? Number.POSITIVE_INFINITY : mostLines;
    if (grid.rows.length > limit) return null;
    const lines: string[] = [];
    for (const line of drawResult(grid, layout, this.width, this.theme)) {
      if (lines.push(line) > limit) return null;
    }
    return lines;
  }

  /** Runs the viewer until it is closed or the statement fails, and gives what stays in the scrollback. */
  private async browse(loader: RowLoader, grid: Grid, layout: Layout): Promise<string[]> {
    const viewer = new Viewer(grid.fields, loader, layout === 'record' || grid.rows.length === 1, this.theme);
    this.viewer = viewer;
    this.screen.refresh();
    await new Promise<void>((resolve) => {
      this.closeViewer = resolve;
      loader.ended.catch(() => resolve());
    });
    this.viewer = null;
    loader.close();
    return this.drawWithin(MOST_LINES_KEPT, loader, grid, layout) ?? viewer.page(this.screen.size);
  }
}
