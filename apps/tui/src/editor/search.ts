import { type Draft, draftOf, previousCharacter } from './draft.js';
import type { Key } from './key.js';

/** Ctrl-R: finds the newest entry that contains what is typed, in any letter case. */
export class HistorySearch {
  query = '';
  hasFailed = false;
  private index: number;

  /** `match` starts as the input at hand, and is then the last entry found, with the cursor at the place. */
  constructor(
    private readonly entries: readonly string[],
    public match: Draft,
  ) {
    this.index = entries.length - 1;
  }

  /** False for a key that ends the search. */
  press({ name, text }: Key): boolean {
    if (name === 'text' || name === 'paste') {
      this.query += text;
      this.find(this.index, -1, null);
    } else if (name === 'backspace') {
      this.query = this.query.slice(0, previousCharacter(draftOf(this.query)));
      this.find(this.entries.length - 1, -1, null);
    } else if (name === 'ctrl-r' || name === 'ctrl-s') {
      this.find(this.index, name === 'ctrl-r' ? -1 : 1, this.match.text);
    } else {
      return false;
    }
    return true;
  }

  private find(from: number, step: -1 | 1, except: string | null): void {
    const wanted = this.query.toLowerCase();
    this.hasFailed = true;
    for (let index = from; index >= 0 && index < this.entries.length; index += step) {
      const text = this.entries[index];
      const cursor = text === except ? -1 : text.toLowerCase().indexOf(wanted);
      if (cursor < 0) continue;
      this.index = index;
      this.match = { text, cursor: Math.min(cursor, text.length) };
      this.hasFailed = false;
      return;
    }
  }
}
