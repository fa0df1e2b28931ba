/**
 * The fast path. Most rows of most files hold nothing that changes a column's type or needs
 * respelling. One regular expression for the whole row recognises them, and they go to COPY unparsed.
 */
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
  private source = '';
  private pattern = /(?!)/y;

  constructor(delimiter: string, profiles: readonly Profile[], nullText: string | undefined) {
    this.delimiter = escapePattern(delimiter);
    this.profiles = profiles;
    this.nullText = nullText;
  }

  /** The length of the plain rows that `text` starts with. In them, every CR is part of a CRLF between rows. */
  measure(text: string): number {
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
    if (plain !== null) return `${notNull}(?:${plain}|"(?:${plain})"|)`;
    const bare = String.raw`[^\s"\\\x1a${delimiter}][^"\r\n${delimiter}]*(?<!\s)`;
    // No quoted line may start with a backslash, which PostgreSQL could take for the end of the data.
    const quoted = String.raw`"[^"\r\n]*(?:(?:""|\n(?!\\))[^"\r\n]*){0,1000}"`;
    return `${notNull}(?:${bare}|${quoted}|)`;
  }
}
