/** The input area: the editor, with the completion menu or the history search over it. */
import type { Completion } from '../completion/complete-sql.js';
import { type Draft, draftOf, lineStart, replaceRange } from '../editor/draft.js';
import { Editor } from '../editor/editor.js';
import type { Key } from '../editor/key.js';
import { layOutDraft, type PromptLabel } from '../editor/layout.js';
import { isReadyToRun } from '../editor/readiness.js';
import { HistorySearch } from '../editor/search.js';
import { formatNumber } from '../text/quantities.js';
import type { Theme } from '../text/theme.js';
import { printable, truncate } from '../text/width.js';
import { Menu, sharedStart } from './menu.js';
import type { Size, View } from './view.js';

export type PromptAction = 'run' | 'drop' | 'leave' | null;

const MENU_STEPS: Readonly<Record<string, -1 | 1>> = {
  tab: 1,
  down: 1,
  'ctrl-n': 1,
  'shift-tab': -1,
  up: -1,
  'ctrl-p': -1,
};
/** What people type to get out or get help, before they know the commands. */
const BARE_COMMAND = /^\s*(exit|quit|help)\s*;?\s*$/i;
const LONGEST_ECHO = 200;
const ECHOED_ENDS = 8;

export class Prompt {
  private readonly editor: Editor;
  private menu: Menu | null = null;
  private search: HistorySearch | null = null;
  private firstRow = 0;

  constructor(
    private readonly history: readonly string[],
    private readonly complete: (draft: Draft) => Promise<Completion>,
    private readonly theme: Theme,
  ) {
    this.editor = new Editor(history);
  }

  /** Gives the input, and starts a new one. */
  take(): string {
    const { text } = this.editor.draft;
    this.editor.reset();
    this.menu = null;
    return text.replace(BARE_COMMAND, (_, word: string) => `.${word.toLowerCase()}`).trimEnd();
  }

  async press(key: Key): Promise<PromptAction> {
    if (this.search !== null && this.pressInSearch(this.search, key)) return null;
    if (this.menu !== null && (await this.pressInMenu(this.menu, key))) return null;
    const { draft } = this.editor;
    if (key.name === 'ctrl-c') return 'drop';
    if (key.name === 'ctrl-d' && draft.text === '') return 'leave';
    if (key.name === 'enter' && (BARE_COMMAND.test(draft.text) || isReadyToRun(draft.text))) return 'run';
    if (key.name === 'enter' || key.name === 'meta-enter') this.editor.insert('\n');
    else if (key.name === 'tab') await this.pressTab();
    else if (key.name === 'ctrl-r') this.search = new HistorySearch(this.history, draft);
    else this.editor.press(key);
    return null;
  }

  view(label: PromptLabel, size: Size): View {
    const draft = this.search?.match ?? this.editor.draft;
    const layout = layOutDraft(draft, label, size.width, this.theme);
    const menuSize = { width: size.width, height: size.height - 2 };
    const menu = this.menu?.draw(layout.columnOf(this.menu.completion.start), menuSize, this.theme);
    const note = this.note(layout.rowCount >= size.height - 1);
    const below = menu ?? (note === null ? [] : [this.theme.faint(truncate(note, size.width - 1))]);
    // Ink leaves the cursor on a line of its own under what it draws.
    const room = Math.max(1, size.height - below.length - 1);
    const lowest = Math.max(0, layout.cursorRow - room + 1);
    this.firstRow = Math.max(lowest, Math.min(this.firstRow, layout.cursorRow, layout.rowCount - room));
    return {
      kind: 'prompt',
      lines: layout.draw(this.firstRow, this.firstRow + room),
      cursor: { x: layout.columnOf(draft.cursor), y: layout.cursorRow - this.firstRow },
      below,
    };
  }

  /** The input as it stays in the scrollback. */
  echo(label: PromptLabel, width: number): string[] {
    const { draw, rowCount } = layOutDraft(
      draftOf(this.editor.draft.text.trimEnd()),
      label,
      width,
      this.theme,
    );
    if (rowCount <= LONGEST_ECHO) return draw(0, rowCount);
    const gap = this.theme.faint(`… ${formatNumber(rowCount - 2 * ECHOED_ENDS)} more lines …`);
    return [...draw(0, ECHOED_ENDS), gap, ...draw(rowCount - ECHOED_ENDS, rowCount)];
  }

  private note(isScrolled: boolean): string | null {
    const { search } = this;
    if (search !== null)
      return `${search.hasFailed ? 'not in history' : 'search history'}: ${printable(search.query)}`;
    const { text, cursor } = this.editor.draft;
    if (isScrolled) {
      const line = text.slice(0, cursor).split('\n').length;
      return `line ${formatNumber(line)} of ${formatNumber(text.split('\n').length)}`;
    }
    if (!text.endsWith('\n') || isReadyToRun(text)) return null;
    const ending = /\bstdin\b/i.test(text)
      ? 'A line with \\. ends the data'
      : 'A semicolon ends the statement';
    return `${ending}; Ctrl-C drops it.`;
  }

  /** Each of these returns whether it has used the key up. */
  private pressInSearch(search: HistorySearch, key: Key): boolean {
    if (search.press(key)) return true;
    this.search = null;
    if (key.name === 'ctrl-g' || key.name === 'ctrl-c') return true;
    this.editor.change(search.match);
    return key.name === 'escape' || key.name === 'tab';
  }

  private async pressInMenu(menu: Menu, key: Key): Promise<boolean> {
    if (key.name in MENU_STEPS) {
      this.editor.change(menu.move(MENU_STEPS[key.name]));
      return true;
    }
    this.menu = null;
    if (key.name === 'escape' || key.name === 'ctrl-g' || key.name === 'ctrl-c') {
      this.editor.change(menu.typed);
      return true;
    }
    if (menu.selected !== null) return key.name === 'enter';
    if (key.name !== 'backspace' && key.name !== 'text') return false;
    this.editor.press(key);
    const completion = await this.complete(this.editor.draft);
    const isSameWord = completion.start === menu.completion.start && completion.candidates.length > 0;
    if (isSameWord) this.menu = new Menu(completion, this.editor.draft);
    return true;
  }

  private async pressTab(): Promise<void> {
    const { draft } = this.editor;
    const start = lineStart(draft);
    const isIndent = start > 0 && draft.text.slice(start, draft.cursor).trim() === '';
    const isCopyData = /\bstdin\b[^;]*;.*\n/i.test(draft.text.slice(0, start));
    if (isIndent || isCopyData) return this.editor.insert('\t');
    const completion = await this.complete(draft);
    if (completion.candidates.length === 0) return;
    const shared = sharedStart(completion);
    const isSingle = completion.candidates.length === 1;
    const isLonger = isSingle || shared.length > completion.end - completion.start;
    if (isLonger) this.editor.change(replaceRange(draft, completion.start, completion.end, shared));
    if (isSingle) return;
    const end = isLonger ? this.editor.draft.cursor : completion.end;
    this.menu = new Menu({ ...completion, end }, this.editor.draft);
  }
}
