import { countLineBreaks } from './lines.js';

/** Below this length one more chunk is enough, so that a pipe's statements run as they arrive. */
const SHORT_TEXT = 64 * 1024;

/** The part of a text that has been read and not yet consumed. */
export class TextBuffer {
  text = '';
  /** The line on which `text` starts. */
  line = 1;
  /** How many characters come before `text`. */
  offset = 0;
  /** Whether `text` reaches to the end of the input. */
  ended = false;
  private readonly chunks: AsyncIterator<string>;
  private failure: { error: unknown } | null = null;

  constructor(chunks: AsyncIterable<string>) {
    this.chunks = chunks[Symbol.asyncIterator]();
  }

  /**
   * Reads on. A long text is doubled, so a caller that scans it again after each call still takes
   * linear time. A failure to read is held back until the text before it has had its turn.
   */
  async grow(): Promise<void> {
    if (this.failure !== null) throw this.failure.error;
    const wanted = this.text.length < SHORT_TEXT ? this.text.length + 1 : this.text.length * 2;
    const parts = [this.text];
    let length = this.text.length;
    try {
      while (length < wanted && !this.ended) {
        const next = await this.chunks.next();
        if (next.done) this.ended = true;
        else {
          parts.push(next.value);
          length += next.value.length;
        }
      }
    } catch (error) {
      this.failure = { error };
    }
    this.text = parts.join('');
  }

  /** Consumes `length` characters. */
  take(length: number): string {
    const taken = this.text.slice(0, length);
    this.text = this.text.slice(length);
    this.offset += taken.length;
    this.line += countLineBreaks(taken);
    return taken;
  }

  /** Consumes the rest of the line, with its line break. */
  async takeLine(): Promise<string> {
    while (!this.ended && !this.text.includes('\n')) await this.grow();
    return this.take(this.text.indexOf('\n') + 1 || this.text.length);
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }
}
