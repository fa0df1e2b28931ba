/** A multi-line editor with readline's keys. It knows nothing of the screen. */
import {
  type Draft,
  draftOf,
  lineEnd,
  lineStart,
  type Motion,
  neighbourLine,
  nextCharacter,
  nextWord,
  previousCharacter,
  previousSpace,
  previousWord,
  replaceRange,
  transpose,
} from './draft.js';
import type { Key } from './key.js';

const MOVES: Readonly<Record<string, Motion>> = {
  left: previousCharacter,
  'ctrl-b': previousCharacter,
  right: nextCharacter,
  'ctrl-f': nextCharacter,
  'meta-b': previousWord,
  'meta-left': previousWord,
  'ctrl-left': previousWord,
  'meta-f': nextWord,
  'meta-right': nextWord,
  'ctrl-right': nextWord,
  home: lineStart,
  'ctrl-a': lineStart,
  end: lineEnd,
  'ctrl-e': lineEnd,
  'ctrl-home': () => 0,
  'ctrl-end': ({ text }) => text.length,
};

const DELETES: Readonly<Record<string, Motion>> = {
  backspace: previousCharacter,
  delete: nextCharacter,
  'ctrl-d': nextCharacter,
};

/** Deletions that Ctrl-Y brings back. At the end of a line, Ctrl-K takes the line break. */
const KILLS: Readonly<Record<string, Motion>> = {
  'ctrl-k': (draft) => Math.max(lineEnd(draft), nextCharacter(draft)),
  'ctrl-u': lineStart,
  'ctrl-w': previousSpace,
  'meta-backspace': previousWord,
  'meta-d': nextWord,
  'ctrl-delete': nextWord,
};

const WORD_CHANGES: Readonly<Record<string, (word: string) => string>> = {
  'meta-u': (word) => word.toUpperCase(),
  'meta-l': (word) => word.toLowerCase(),
  'meta-c': (word) => word.toLowerCase().replace(/\p{L}/u, (letter) => letter.toUpperCase()),
};

const MOST_UNDO_STEPS = 200;

export class Editor {
  draft: Draft = draftOf('');
  private undoSteps: Draft[] = [];
  private killed = '';
  private lastKey = '';
  /** How many entries back in the history the draft is. 0 is the new input. */
  private depth = 0;
  /** What was typed at each depth, so that going through the history loses no edit. */
  private readonly edits = new Map<number, Draft>();

  /** `history` has its newest entry last, and may grow between inputs. */
  constructor(private readonly history: readonly string[]) {}

  /** Starts a new input. */
  reset(): void {
    this.draft = draftOf('');
    this.undoSteps = [];
    this.depth = 0;
    this.edits.clear();
  }

  /** Changes the draft as one step that can be undone. */
  change(draft: Draft): void {
    if (this.undoSteps.push(this.draft) > MOST_UNDO_STEPS) this.undoSteps.shift();
    this.draft = draft;
  }

  insert(text: string): void {
    this.change(replaceRange(this.draft, this.draft.cursor, this.draft.cursor, text));
  }

  press({ name, text }: Key): void {
    const { draft } = this;
    if (name === 'text' || name === 'paste') {
      this.insert(text);
      // A typed word is undone as a whole.
      if (name === 'text' && this.lastKey === 'text' && text !== ' ') this.undoSteps.pop();
    } else if (name in MOVES) this.draft = { text: draft.text, cursor: MOVES[name](draft) };
    else if (name in DELETES) this.deleteTo(DELETES[name](draft));
    else if (name in KILLS) this.killTo(KILLS[name](draft));
    else if (name in WORD_CHANGES) this.changeWord(WORD_CHANGES[name]);
    else if (name === 'ctrl-y') this.insert(this.killed);
    else if (name === 'ctrl-t') this.change(transpose(draft));
    else if (name === 'ctrl-_') this.draft = this.undoSteps.pop() ?? draft;
    else if (name === 'up' || name === 'down') this.moveVertically(name === 'up' ? -1 : 1);
    else if (name === 'ctrl-p' || name === 'ctrl-n') this.recall(name === 'ctrl-p' ? -1 : 1);
    this.lastKey = name;
  }

  private deleteTo(offset: number): string {
    const { text, cursor } = this.draft;
    this.change(replaceRange(this.draft, Math.min(cursor, offset), Math.max(cursor, offset), ''));
    return text.substring(cursor, offset);
  }

  private killTo(offset: number): void {
    const isBackward = offset < this.draft.cursor;
    const earlier = this.lastKey in KILLS ? this.killed : '';
    const removed = this.deleteTo(offset);
    if (removed !== '') this.killed = isBackward ? removed + earlier : earlier + removed;
  }

  private changeWord(convert: (word: string) => string): void {
    const { text, cursor } = this.draft;
    const end = nextWord(this.draft);
    this.change(replaceRange(this.draft, cursor, end, convert(text.slice(cursor, end))));
  }

  /** An entry that was just recalled is passed whole, so that a long one is not a wall in the history. */
  private moveVertically(direction: -1 | 1): void {
    const { text, cursor } = this.draft;
    const isJustRecalled = this.depth > 0 && cursor === text.length && text === this.history.at(-this.depth);
    const target = isJustRecalled ? null : neighbourLine(this.draft, direction);
    if (target === null) this.recall(direction);
    else this.draft = { text, cursor: target };
  }

  private recall(direction: -1 | 1): void {
    const depth = this.depth - direction;
    if (depth < 0 || depth > this.history.length) return;
    this.edits.set(this.depth, this.draft);
    this.depth = depth;
    this.draft = draftOf(this.edits.get(depth)?.text ?? this.history[this.history.length - depth]);
    this.undoSteps = [];
  }
}
