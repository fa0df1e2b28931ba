import { SqlError, SqlState } from '@minisql/errors';
import { nextStatement, Scanner } from '@minisql/lexer';
import { withLineFeeds } from '../input/lines.js';
import { TextBuffer } from '../input/text-buffer.js';
import type { ScriptPart } from './script-error.js';

export type ScriptItem = ScriptPart & Readonly<{ kind: 'statement' | 'command' }>;

const COMMAND_START = /^(?:\\|\.[a-z?])/i;
const END_OF_DATA = /(?<=^|\n)\\\.\r?(?:\n|$)/;
/** Byte-order marks are left between files that were joined, and DOS ends a file with Ctrl-Z. */
const FILE_MARKS = ['\ufeff', '\x1a'];

/** Where the first token that matters starts, or null if `text` has none. */
function firstTokenStart(text: string): number | null {
  let scanner = new Scanner(text);
  for (let token = scanner.next(); token.kind !== 'end'; token = scanner.next()) {
    if (FILE_MARKS.includes(text[token.start])) scanner = new Scanner(text, token.start + 1);
    else if (token.kind !== 'comment' && token.symbol !== ';') return token.start;
  }
  return null;
}

/** Cuts a script into statements, command lines and COPY data, reading no further than it must. */
export class ScriptReader {
  private readonly buffer: TextBuffer;
  /** How much of the current line has been consumed. */
  private column = 0;

  constructor(chunks: AsyncIterable<string>) {
    this.buffer = new TextBuffer(withLineFeeds(chunks, ['\r\n', '\r']));
  }

  get line(): number {
    return this.buffer.line;
  }

  async next(): Promise<ScriptItem | null> {
    const { buffer } = this;
    for (; ; await buffer.grow()) {
      const start = firstTokenStart(buffer.text);
      if (start === null) {
        if (buffer.ended) return null;
        continue;
      }
      this.skip(start);
      const place = { line: buffer.line, indent: this.column };
      if (COMMAND_START.test(buffer.text)) {
        return { kind: 'command', text: (await this.takeLine()).trimEnd(), ...place };
      }
      const statement = nextStatement(buffer.text);
      if (statement !== null && (statement.terminated || buffer.ended)) {
        this.skip(statement.next);
        return { kind: 'statement', text: statement.text, ...place };
      }
    }
  }

  /** Moves to the line after a COPY statement, where its data starts. */
  async startCopyData(): Promise<void> {
    if (firstTokenStart(await this.takeLine()) === null) return;
    throw new SqlError(SqlState.syntaxError, 'COPY FROM STDIN must be the last statement on its line', {
      hint: 'Its rows start on the next line, and end with a line of "\\.".',
    });
  }

  /** The lines up to `\.` or the end of the script. */
  async *copyData(): AsyncGenerator<string> {
    const { buffer } = this;
    for (; ; await buffer.grow()) {
      const lines = buffer.ended ? buffer.text : buffer.text.slice(0, buffer.text.lastIndexOf('\n') + 1);
      const marker = lines.includes('\\.') ? END_OF_DATA.exec(lines) : null;
      const data = buffer.take(marker?.index ?? lines.length);
      buffer.take(marker?.[0].length ?? 0);
      if (data !== '') yield data;
      if (marker !== null || buffer.ended) return;
    }
  }

  close(): Promise<void> {
    return this.buffer.close();
  }

  private skip(length: number): void {
    const lineStart = this.buffer.take(length).lastIndexOf('\n') + 1;
    this.column = lineStart === 0 ? this.column + length : length - lineStart;
  }

  private takeLine(): Promise<string> {
    this.column = 0;
    return this.buffer.takeLine();
  }
}
