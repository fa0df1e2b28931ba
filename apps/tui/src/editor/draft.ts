/** The text being typed, and the places that the cursor can go to in it. */
import { graphemes } from '../text/width.js';

/** `cursor` is a UTF-16 offset, and never inside a grapheme. */
export type Draft = Readonly<{ text: string; cursor: number }>;

export type Motion = (draft: Draft) => number;

/** More units than any grapheme in real text has. */
const GRAPHEME_REACH = 64;
const WORD_CHARACTER = /[\p{L}\p{M}\p{N}_]/u;
const NON_SPACE = /\S/;

export function draftOf(text: string): Draft {
  return { text, cursor: text.length };
}

export function replaceRange({ text }: Draft, start: number, end: number, inserted: string): Draft {
  return { text: text.slice(0, start) + inserted + text.slice(end), cursor: start + inserted.length };
}

export const previousCharacter: Motion = ({ text, cursor }) =>
  cursor - ([...graphemes(text.slice(Math.max(0, cursor - GRAPHEME_REACH), cursor))].at(-1)?.length ?? 0);

export const nextCharacter: Motion = ({ text, cursor }) =>
  cursor + ([...graphemes(text.slice(cursor, cursor + GRAPHEME_REACH))].at(0)?.length ?? 0);

export const lineStart: Motion = ({ text, cursor }) =>
  cursor === 0 ? 0 : text.lastIndexOf('\n', cursor - 1) + 1;

export const lineEnd: Motion = ({ text, cursor }) => {
  const end = text.indexOf('\n', cursor);
  return end < 0 ? text.length : end;
};

/** Steps over what is not `part` of a word, and then over the word. */
function overWord(step: Motion, part: RegExp): Motion {
  return ({ text, cursor: from }) => {
    let isInWord = false;
    for (let cursor = from; ; ) {
      const next = step({ text, cursor });
      const isPart = part.test(text.substring(cursor, next));
      if (next === cursor || (isInWord && !isPart)) return cursor;
      isInWord = isPart;
      cursor = next;
    }
  };
}

export const previousWord = overWord(previousCharacter, WORD_CHARACTER);
export const nextWord = overWord(nextCharacter, WORD_CHARACTER);
export const previousSpace = overWord(previousCharacter, NON_SPACE);

/** The same column on the line above or below, or null if there is no such line. */
export function neighbourLine(draft: Draft, direction: -1 | 1): number | null {
  const { text } = draft;
  const inside = direction < 0 ? lineStart(draft) - 1 : lineEnd(draft) + 1;
  if (inside < 0 || inside > text.length) return null;
  const column = [...graphemes(text.slice(lineStart(draft), draft.cursor))].length;
  const start = lineStart({ text, cursor: inside });
  const line = text.slice(start, lineEnd({ text, cursor: inside }));
  return start + [...graphemes(line)].slice(0, column).join('').length;
}

/** Swaps the characters around the cursor, or the last two of the line. */
export function transpose(draft: Draft): Draft {
  const { text } = draft;
  const middle = draft.cursor === lineEnd(draft) ? previousCharacter(draft) : draft.cursor;
  if (middle <= lineStart(draft)) return draft;
  const [start, end] = [previousCharacter({ text, cursor: middle }), nextCharacter({ text, cursor: middle })];
  return replaceRange(draft, start, end, text.slice(middle, end) + text.slice(start, middle));
}
