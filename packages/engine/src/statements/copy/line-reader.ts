import { checkValueLength, decodeUtf8, joinBytes, refuseNul, type Value } from '@minisql/types';
import { closingQuote } from './fields.js';
import type { CopyFormat } from './format.js';
import type { PlainLineParser } from './plain-line.js';

/** How many bytes at the end begin a character that they do not finish. */
function unfinishedLength(bytes: Uint8Array): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const leadingOnes = Math.clz32(~(bytes[bytes.length - back] << 24));
    if (leadingOnes !== 1) return leadingOnes > back ? back : 0;
  }
  return 0;
}

/** Cuts COPY's input, which comes in chunks of any size, into lines. A quoted or escaped line break ends none. */
export class LineReader {
  hasEnded = false;
  #text = '';
  #offset = 0;
  #unfinished: Uint8Array = new Uint8Array(0);
  /** A long line is searched again only when its text has doubled, so that the time stays linear. */
  #awaitedLength = 0;
  /** The first quote at or after `offset`, if that is not less than it. */
  #nextQuote = -1;
  /** The same for the characters that keep a line from being plain. */
  #nextBackslash = -1;
  #nextCarriageReturn = -1;

  constructor(private readonly format: CopyFormat) {}

  add(chunk: Uint8Array | string): void {
    const text =
      typeof chunk === 'string' ? decodeUtf8(this.#unfinished) + refuseNul(chunk) : this.#decode(chunk);
    checkValueLength(this.#text.length - this.#offset);
    const rest = this.#text.slice(this.#offset);
    // Joining gives a flat string, which is quicker to read. It copies, so a long line is left to `+`.
    this.#text = rest.length > text.length ? rest + text : [rest, text].join('');
    this.#offset = 0;
    this.#nextQuote = -1;
    this.#nextBackslash = -1;
    this.#nextCarriageReturn = -1;
  }

  end(): void {
    this.add('');
    this.hasEnded = true;
  }

  /** Fills `values` from the next line, if it is whole and simple. Otherwise it stays unread. */
  readPlain(parser: PlainLineParser, values: Value[]): boolean {
    if (this.#awaitedLength > 0) return false;
    const text = this.#text;
    const start = this.#offset;
    const lineBreak = text.indexOf('\n', start);
    if (lineBreak < 0) return false;
    if (this.#nextCarriageReturn < start) this.#nextCarriageReturn = this.#find('\r', start);
    if (this.#nextBackslash < start) this.#nextBackslash = this.#find('\\', start);
    if (this.#nextQuote < start)
      this.#nextQuote = this.format.isCsv ? this.#find(this.format.quote, start) : text.length;
    const end = this.#nextCarriageReturn === lineBreak - 1 ? lineBreak - 1 : lineBreak;
    if (Math.min(this.#nextCarriageReturn, this.#nextBackslash) < end) return false;
    if (!parser.parse(text, start, end, this.#nextQuote < end, values)) return false;
    this.#offset = lineBreak + 1;
    return true;
  }

  /** Null if no whole line is left. */
  next(): string | null {
    const text = this.#text;
    const start = this.#offset;
    if (start >= text.length || (text.length - start < this.#awaitedLength && !this.hasEnded)) return null;
    let end = this.format.isCsv ? this.#endOfCsvLine() : this.#endOfTextLine();
    this.#awaitedLength = end < 0 ? 2 * (text.length - start) : 0;
    if (end < 0 && !this.hasEnded) return null;
    if (end < 0) end = text.length;
    this.#offset = end + 1;
    return text.slice(start, end > start && text[end - 1] === '\r' ? end - 1 : end);
  }

  #find(character: string, from: number): number {
    const found = this.#text.indexOf(character, from);
    return found < 0 ? this.#text.length : found;
  }

  #decode(chunk: Uint8Array): string {
    const bytes = this.#unfinished.length > 0 ? joinBytes([this.#unfinished, chunk]) : chunk;
    const wholeLength = bytes.length - unfinishedLength(bytes);
    this.#unfinished = Uint8Array.from(bytes.subarray(wholeLength));
    return decodeUtf8(bytes.subarray(0, wholeLength));
  }

  #endOfTextLine(): number {
    const text = this.#text;
    for (let end = text.indexOf('\n', this.#offset); end >= 0; end = text.indexOf('\n', end + 1)) {
      let backslashes = 0;
      while (text[end - 1 - backslashes] === '\\') backslashes++;
      if (backslashes % 2 === 0) return end;
    }
    return -1;
  }

  #endOfCsvLine(): number {
    const text = this.#text;
    let from = this.#offset;
    for (let end = text.indexOf('\n', from); end >= 0; ) {
      if (this.#nextQuote < from) this.#nextQuote = this.#find(this.format.quote, from);
      if (this.#nextQuote > end) return end;
      from = closingQuote(text, this.#nextQuote + 1, this.format) + 1;
      if (from === 0) break;
      if (from > end) end = text.indexOf('\n', from);
    }
    this.#nextQuote = -1;
    return -1;
  }
}
