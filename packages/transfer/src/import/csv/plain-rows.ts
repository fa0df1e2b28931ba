/**
 * The fast path. Most rows of most files hold nothing that changes a column's type or needs
 * respelling. One regular expression for the whole row recognises them, and they go to COPY unparsed.
 */
import type { TextBuffer } from '../../input/text-buffer.js';
import type { Profile } from '../profile.js';

/** Past this, compiling the expression costs more than it saves. */
const MOST_COLUMNS = 200;

function escapePattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

export class PlainRows {
  private readonly delimiter: string;
  private readonly profiles: readonly Profile[];
  private readonly nullText: string | undefined;
  private readonly emptyCell: string;
  /** Where each stretch of plain rows ends, by where it starts, so that a second pass need not match again. */
  private readonly stretches = new Map<number, number>();
  private stretch = { start: 0, end: 0 };
  private source = '';
  private pattern = /(?!)/y;

  constructor(
    delimiter: string,
    profiles: readonly Profile[],
    nullText: string | undefined,
    isQuotedEmptyNull: boolean,
  ) {
    this.emptyCell = isQuotedEmptyNull ? '""|' : '';
    this.delimiter = escapePattern(delimiter);
    this.profiles = profiles;
    this.nullText = nullText;
  }

  /** How much of the buffer's text belongs to plain rows. In them, every CR is part of a CRLF between rows. */
  measure({ text, offset }: TextBuffer): number {
    const knownEnd = this.stretches.get(offset);
    if (knownEnd !== undefined) this.stretch = { start: offset, end: knownEnd };
    const { start, end } = this.stretch;
    if (offset >= start && offset < end) return Math.min(text.length, end - offset);
    const length = this.match(text);
    if (length === 0) return 0;
    this.stretch = { start: offset === end ? start : offset, end: offset + length };
    this.stretches.set(this.stretch.start, this.stretch.end);
    return length;
  }

  private match(text: string): number {
    if (this.profiles.length > MOST_COLUMNS) return 0;
    const cells = this.profiles.map((profile) => this.cellSource(profile.plain));
    const source = String.raw`(?![${this.delimiter}"]*\r?\n)${cells.join(this.delimiter)}\r?\n`;
    if (source !== this.source) this.pattern = new RegExp(source, 'y');
    this.source = source;
    const { pattern } = this;
    let length = 0;
    for (pattern.lastIndex = 0; pattern.test(text); ) length = pattern.lastIndex;
    return length;
  }

  private cellSource(plain: string | null): string {
    const { delimiter, nullText } = this;
    const notNull =
      nullText === undefined ? '' : String.raw`(?!"?${escapePattern(nullText)}"?[${delimiter}\r\n])`;
    if (plain !== null) return `${notNull}(?:${plain}|"(?:${plain})"|${this.emptyCell})`;
    const bare = String.raw`[^\s"\\\x1a${delimiter}][^"\r\n${delimiter}]*(?<!\s)`;
    // No quoted line may start with a backslash, which PostgreSQL could take for the end of the data.
    const quoted = String.raw`"[^"\r\n]*(?:(?:""|\n(?!\\))[^"\r\n]*){0,1000}"`;
    return `${notNull}(?:${bare}|${quoted}|)`;
  }
}
