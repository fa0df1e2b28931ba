import { countLineBreaks } from '../input/lines.js';

/** Whole lines of CSV, and the line of the file that the first comes from. */
export type CopyLines = Readonly<{ text: string; line: number }>;

/** What a first pass over a file found, and the means of the second. */
export interface Survey {
  readonly columns: readonly Readonly<{ name: string; type: string }>[];
  /** Sentences for the user about what was detected. */
  readonly findings: readonly string[];
  readonly copyDelimiter: string;
  /** Whether `""` is a null too, and not the empty string. */
  readonly isQuotedEmptyNull: boolean;
  copyLines(text: AsyncIterable<string>): AsyncIterable<readonly CopyLines[]>;
}

/** Traces the lines that COPY reads back to those of the file. */
export class LineMap {
  /** From each of `starts` on, a line of the file is the line of COPY plus the offset at the same index. */
  private readonly starts: number[] = [];
  private readonly offsets: number[] = [];
  private nextLine = 1;

  add({ text, line }: CopyLines): void {
    const offset = line - this.nextLine;
    if (offset !== this.offsets.at(-1)) {
      this.starts.push(this.nextLine);
      this.offsets.push(offset);
    }
    this.nextLine += countLineBreaks(text);
  }

  fileLine(copyLine: number): number {
    return copyLine + (this.offsets[this.starts.findLastIndex((start) => start <= copyLine)] ?? 0);
  }
}

export function countOf(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}
