import type { Completion } from '../completion/complete-sql.js';
import { type Draft, replaceRange } from '../editor/draft.js';
import type { Theme } from '../text/theme.js';
import { padEnd, printable, truncate, widest } from '../text/width.js';
import type { Size } from './view.js';

const MOST_ROWS = 8;

/** The choices that Tab found. The selected one is tried out in the draft. */
export class Menu {
  /** Null until the user moves into the menu. */
  selected: number | null = null;

  constructor(
    readonly completion: Completion,
    readonly typed: Draft,
  ) {}

  /** Returns the draft with the newly selected choice in it. */
  move(step: -1 | 1): Draft {
    const { start, end, candidates } = this.completion;
    const from = this.selected ?? (step > 0 ? -1 : 0);
    this.selected = (from + step + candidates.length) % candidates.length;
    return replaceRange(this.typed, start, end, candidates[this.selected].text);
  }

  /** Lines that start under `column`, or as near to it as the width allows. */
  draw(column: number, { width, height }: Size, theme: Theme): string[] {
    const { candidates } = this.completion;
    const rowCount = Math.max(1, Math.min(MOST_ROWS, height - 1));
    const first = Math.max(0, (this.selected ?? 0) - rowCount + 1);
    const items = candidates
      .slice(first, first + rowCount)
      .map(({ text, detail }) => [truncate(printable(text.trimEnd()), width - 3), printable(detail)]);
    const nameWidth = widest(items.map(([name]) => name));
    const detailWidth = Math.min(widest(items.map(([, detail]) => detail)), width - nameWidth - 4);
    const indent = ' '.repeat(Math.max(0, Math.min(column - 1, width - nameWidth - detailWidth - 4)));
    const lines = items.map(([name, detail], row) => {
      const note = detailWidth > 1 ? theme.faint(truncate(detail, detailWidth)) : '';
      const isSelected = first + row === this.selected;
      const label = `${isSelected ? '›' : ' '}${padEnd(name, nameWidth)} `;
      return `${indent}${isSelected ? theme.selected(label) : theme.accent(label)} ${note}`;
    });
    const more = candidates.length - first - items.length;
    return more > 0 ? [...lines, theme.faint(`${indent} … ${more} more`)] : lines;
  }
}

/** The longest start that all the choices share. */
export function sharedStart({ candidates }: Completion): string {
  let shared = [...candidates[0].text];
  for (const { text } of candidates) {
    const characters = [...text];
    const difference = shared.findIndex((character, index) => character !== characters[index]);
    if (difference >= 0) shared = shared.slice(0, difference);
  }
  return shared.join('');
}
