import { type RenderOptions, renderError, SqlError } from '@minisql/errors';
import { copyPlace } from '../copy-context.js';
import { countLineBreaks } from '../input/lines.js';

/** A statement or a command of a script. */
export interface ScriptPart {
  readonly text: string;
  /** The line on which `text` starts. */
  readonly line: number;
  /** How many characters of that line come before `text`. */
  readonly indent: number;
}

function offsetOf(error: SqlError, text: string): number | null {
  if (error.span !== undefined) return error.span.start;
  if (error.position === undefined) return null;
  return [...text.slice(0, 2 * error.position)].slice(0, error.position - 1).join('').length;
}

/** Word processors and web pages put in characters that look like SQL's own, but are letters of a name to it. */
function lookAlikeHint(error: SqlError, text: string): string | undefined {
  const start = offsetOf(error, text);
  if (start === null || !error.code.startsWith('42')) return undefined;
  const [word] = text.slice(start).split(/[ \t\n]/, 1);
  if (/^['"$]/.test(word)) return undefined;
  if (/[\u00a0\u2000-\u200b\u202f\u3000]/.test(word))
    return 'There is a no-break or other special space here. Type a plain one.';
  return /[‘’“”]/.test(word)
    ? `These quotes are curly. SQL needs ' around text, and " around a name.`
    : undefined;
}

/** The failure of a script's statement. `line` counts from the start of the file. */
export class ScriptError extends SqlError {
  readonly fileName: string;
  declare line: number;
  readonly #part: ScriptPart;

  /** `dataLine` is where the rows of a COPY start. */
  constructor(error: SqlError, fileName: string, part: ScriptPart, dataLine: number | null) {
    super(error.code, error.message, { ...error, hint: lookAlikeHint(error, part.text) ?? error.hint });
    this.fileName = fileName;
    this.#part = part;
    const place = copyPlace(error);
    this.line =
      place !== null && dataLine !== null
        ? dataLine + place.line - 1
        : part.line + countLineBreaks(part.text.slice(0, offsetOf(error, part.text) ?? 0));
  }

  /** Draws the error for a terminal, with file and line, and a caret if the error has a place. */
  render(options: Pick<RenderOptions, 'width' | 'measure'> = {}): string {
    const { text, line, indent } = this.#part;
    const report = { ...this, message: this.message };
    const start = offsetOf(this, text);
    if (start === null) {
      const place = `${this.fileName}:${this.line}`;
      return renderError({ ...report, where: this.where === undefined ? place : `${place}: ${this.where}` });
    }
    const span = { start: indent + start, end: indent + (this.span?.end ?? start) };
    const source = ' '.repeat(indent) + text;
    return renderError({ ...report, span }, source, { ...options, fileName: this.fileName, firstLine: line });
  }
}
