/**
 * The terminal: finished output above, which is written once and stays in the scrollback, and Ink's live
 * area under it. Changes are gathered and written as one frame, so a fast script does not draw thousands.
 *
 * Invariant: a blank live area is one empty line, with the cursor on the line after it.
 */
import { isDeepStrictEqual, stripVTControlCharacters } from 'node:util';
import { widthOf } from '../text/width.js';
import type { Renderer } from './ink/renderer.js';
import { BLANK, type Size, type View } from './view.js';

const FRAME_MS = 16;
const [ENTER_MODES, LEAVE_MODES] = ['\x1b[?2004h\x1b[?25l', '\x1b[?2004l\x1b[?25h'];
const [ENTER_ALTERNATE, LEAVE_ALTERNATE] = ['\x1b[?1049h', '\x1b[?1049l'];
const [BEGIN_FRAME, END_FRAME] = ['\x1b[?2026h', '\x1b[?2026l'];
const ERASE_BELOW = '\x1b[J';
const CLEAR_SCREEN = `\x1b[H${ERASE_BELOW}`;

const cursorUp = (rows: number): string => (rows > 0 ? `\r\x1b[${rows}A` : '\r');

/** How many rows of the live area are above the cursor, once the terminal has wrapped them to `width`. */
function rowsAboveCursor(view: View, width: number): number {
  const heightOf = (line: string): number => Math.ceil(widthOf(stripVTControlCharacters(line)) / width) || 1;
  if (view.kind !== 'prompt') return view.kind === 'activity' ? heightOf(view.line) : 1;
  const above = view.lines.slice(0, view.cursor.y);
  return above.reduce((rows, line) => rows + heightOf(line), Math.floor(view.cursor.x / width));
}

export class Screen {
  private shown: View = BLANK;
  private finished = '';
  private timer: NodeJS.Timeout | null = null;
  private drawnAt = 0;

  constructor(
    private readonly output: NodeJS.WriteStream,
    private readonly renderer: Renderer,
    private readonly currentView: () => View,
  ) {}

  get size(): Size {
    return { width: this.output.columns || 80, height: this.output.rows || 24 };
  }

  /** Takes the terminal, at the start of a line. */
  open(): void {
    this.output.write(`${ENTER_MODES}\n`);
    this.output.on('resize', this.onResize);
    process.on('exit', this.restoreTerminal);
    this.refresh();
  }

  /** Writes what is waiting, and gives the terminal back. */
  close(): void {
    this.draw(BLANK);
    this.output.write(cursorUp(1));
    this.restoreTerminal();
    this.output.off('resize', this.onResize);
    process.off('exit', this.restoreTerminal);
  }

  /** Adds to the finished output. A last line is held back until its line break comes. */
  print(text: string): void {
    this.finished += text;
    this.refresh();
  }

  refresh(): void {
    const wait = Math.max(0, this.drawnAt + FRAME_MS - performance.now());
    this.timer ??= setTimeout(() => {
      this.timer = null;
      const view = this.currentView();
      if (this.finished !== '' || !isDeepStrictEqual(view, this.shown)) this.draw(view);
    }, wait);
  }

  clear(): void {
    this.startOver(CLEAR_SCREEN);
  }

  private readonly restoreTerminal = (): void => {
    this.output.write((this.shown.kind === 'viewer' ? LEAVE_ALTERNATE : '') + LEAVE_MODES);
  };

  /** Ink counts the lines that it drew, which is wrong once the terminal has wrapped them anew. */
  private readonly onResize = (): void => {
    const { shown, size } = this;
    this.startOver(
      shown.kind === 'viewer' ? CLEAR_SCREEN : cursorUp(rowsAboveCursor(shown, size.width)) + ERASE_BELOW,
    );
  };

  /** Erases the live area by other means than Ink's, and draws it again. */
  private startOver(erase: string): void {
    this.renderer.draw(BLANK, this.size.width);
    this.output.write(`${erase}\n`);
    this.draw(this.currentView());
  }

  private draw(view: View): void {
    if (this.timer !== null) clearTimeout(this.timer);
    this.timer = null;
    const { width } = this.size;
    const [wasViewer, isViewer] = [this.shown.kind === 'viewer', view.kind === 'viewer'];
    // What is printed while the viewer is open waits for the main screen.
    const length = wasViewer && isViewer ? 0 : this.finished.lastIndexOf('\n') + 1;
    let frame = '';
    if (length > 0 || wasViewer !== isViewer) {
      frame += this.renderer.draw(BLANK, width) + cursorUp(1);
      if (wasViewer) frame += LEAVE_ALTERNATE;
      frame += this.finished.slice(0, length);
      if (isViewer) frame += ENTER_ALTERNATE + CLEAR_SCREEN;
      frame += '\n';
      this.finished = this.finished.slice(length);
    }
    frame += this.renderer.draw(view, width);
    if (frame !== '') this.output.write(BEGIN_FRAME + frame + END_FRAME);
    this.shown = view;
    this.drawnAt = performance.now();
  }
}
