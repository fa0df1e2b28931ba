/**
 * Reads the objects of a JSON array or of JSON Lines one at a time. Values stay source text, since
 * `JSON.parse` would round long numbers.
 */
import { SqlState } from '@minisql/errors';
import { countLineBreaks } from '../../input/lines.js';
import { TextBuffer } from '../../input/text-buffer.js';
import { excerpt, RowError } from '../row-error.js';

export interface JsonObject {
  /** Each key with the JSON text of its value. */
  readonly members: ReadonlyMap<string, string>;
  readonly line: number;
}

/** What may come next: an object starts a row, and the rest is the punctuation of an array around them. */
type Place = 'start' | 'lines' | 'arrayStart' | 'afterComma' | 'afterElement' | 'end';

const NEXT_PLACE: Record<Place, Partial<Record<string, Place>>> = {
  start: { '[': 'arrayStart', '{': 'lines' },
  lines: { '{': 'lines' },
  arrayStart: { '{': 'afterElement', ']': 'end' },
  afterComma: { '{': 'afterElement' },
  afterElement: { ',': 'afterComma', ']': 'end' },
  end: {},
};

function invalidJson(problem: string, line: number): RowError {
  return new RowError(SqlState.invalidTextRepresentation, `invalid JSON: ${problem}`, {
    line,
    hint: 'The file must be an array of objects, or have one object on each line.',
  });
}

/** The offsets of the braces of the object that `text` starts with, and of its own colons and commas. */
function findPunctuation(text: string): number[] | null {
  const offsets = [0];
  let depth = 1;
  let inString = false;
  for (let offset = 1; offset < text.length; offset++) {
    const character = text[offset];
    if (character === '"') inString = !inString;
    else if (inString) {
      if (character === '\\') offset++;
      // No string spans lines, so the object is broken, and parsing this much will say how.
      else if (character === '\n') return [...offsets, offset];
    } else if (character === '{' || character === '[') depth++;
    else if (character === '}' || character === ']') {
      if (--depth === 0) return [...offsets, offset];
    } else if (depth === 1 && (character === ':' || character === ',')) offsets.push(offset);
  }
  return null;
}

function checkSyntax(source: string, line: number): void {
  try {
    JSON.parse(source);
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    const place = / in JSON at position (\d+).*/.exec(message);
    const problem = message.slice(0, place?.index).replace(/\s+/g, ' ');
    throw invalidJson(problem, line + countLineBreaks(source.slice(0, Number(place?.[1] ?? 0))));
  }
}

export function unquote(source: string): string {
  return source.includes('\\') ? JSON.parse(source) : source.slice(1, -1);
}

function takeObject(buffer: TextBuffer, punctuation: readonly number[]): JsonObject {
  const { line } = buffer;
  const source = buffer.take(punctuation[punctuation.length - 1] + 1);
  checkSyntax(source, line);
  const part = (index: number): string => source.slice(punctuation[index] + 1, punctuation[index + 1]).trim();
  const members = new Map<string, string>();
  for (let index = 0; index + 2 < punctuation.length; index += 2)
    members.set(unquote(part(index)), part(index + 1));
  return { members, line };
}

class ObjectReader {
  private place: Place = 'start';

  /** Consumes the objects that are whole in the buffer. */
  takeObjects(buffer: TextBuffer): JsonObject[] {
    const objects: JsonObject[] = [];
    for (let start = buffer.text.search(/\S/); start >= 0; start = buffer.text.search(/\S/)) {
      buffer.take(start);
      const next = NEXT_PLACE[this.place][buffer.text[0]];
      if (next === undefined)
        throw invalidJson(`unexpected ${excerpt(buffer.text.split('\n', 1)[0])}`, buffer.line);
      if (buffer.text[0] === '{') {
        const punctuation = findPunctuation(buffer.text);
        if (punctuation === null) break;
        objects.push(takeObject(buffer, punctuation));
      } else buffer.take(1);
      this.place = next;
    }
    return objects;
  }

  checkEnd(buffer: TextBuffer): void {
    if (buffer.text.trim() !== '') checkSyntax(buffer.text, buffer.line);
    if (!['start', 'lines', 'end'].includes(this.place))
      throw invalidJson('the array is never closed', buffer.line);
  }
}

export async function* readObjects(text: AsyncIterable<string>): AsyncGenerator<JsonObject[]> {
  const buffer = new TextBuffer(text);
  const reader = new ObjectReader();
  try {
    while (!buffer.ended) {
      await buffer.grow();
      yield reader.takeObjects(buffer);
    }
    reader.checkEnd(buffer);
  } finally {
    await buffer.close();
  }
}
