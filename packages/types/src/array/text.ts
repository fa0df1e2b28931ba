/** The text of an array: `{{1,NULL},{"a b",4}}`, after `[0:1][1:2]=` if a lower bound is not 1. */
import { SqlError, SqlState } from '@minisql/errors';
import { type Dimension, SqlArray } from '../value.js';
import { arrayShapeError, checkDimensionCount, elementCountOf, foldDimensions, upperBound } from './shape.js';

const NEEDS_QUOTES = /[{},"\\ \t\n\r\v\f]|^(?:null)?$/i;
const BOUNDS = /\[([+-]?\d+)(?::([+-]?\d+))?\]/y;

export function formatDimensions(dimensions: readonly Dimension[]): string {
  return dimensions.map((dimension) => `[${dimension.lowerBound}:${upperBound(dimension)}]`).join('');
}

export function joinArrayText({ elements, dimensions }: SqlArray<string>): string {
  const body = foldDimensions(elements.map(quoteElement), dimensions, (items) => `{${items.join(',')}}`);
  return dimensions.every(({ lowerBound }) => lowerBound === 1)
    ? body
    : `${formatDimensions(dimensions)}=${body}`;
}

function quoteElement(text: string | null): string {
  if (text === null) return 'NULL';
  return NEEDS_QUOTES.test(text) ? `"${text.replace(/["\\]/g, '\\$&')}"` : text;
}

export function splitArrayText(text: string): SqlArray<string> {
  return new ArrayTextReader(text).read();
}

function isBlank(character: string): boolean {
  return character === ' ' || (character >= '\t' && character <= '\r');
}

class ArrayTextReader {
  private offset = 0;
  private readonly elements: (string | null)[] = [];
  /** The length of the first list met at each depth, which all others there must have. */
  private readonly lengths: number[] = [];
  private elementDepth: number | undefined;

  constructor(private readonly text: string) {}

  read(): SqlArray<string> {
    const declared = this.readBounds();
    if (declared.length > 0 && !this.accept('=')) throw this.malformed('Missing "=" after array dimensions.');
    if (!this.accept('{')) throw this.malformed('Array value must start with "{" or dimension information.');
    this.readList(0);
    if (this.peek() !== undefined) throw this.malformed('Junk after closing right brace.');

    const found = this.elements.length === 0 ? [] : this.lengths.map((length) => ({ lowerBound: 1, length }));
    const dimensions = declared.length > 0 ? declared : found;
    if (
      dimensions.length !== found.length ||
      found.some(({ length }, axis) => length !== dimensions[axis].length)
    ) {
      throw this.malformed('Specified array dimensions do not match array contents.');
    }
    elementCountOf(dimensions);
    return new SqlArray(this.elements, dimensions);
  }

  private readBounds(): Dimension[] {
    const dimensions: Dimension[] = [];
    while (this.peek() === '[') {
      checkDimensionCount(dimensions.length + 1);
      BOUNDS.lastIndex = this.offset;
      const match = BOUNDS.exec(this.text);
      if (match === null) throw this.malformed('"[" must introduce explicitly-specified array dimensions.');
      this.offset = BOUNDS.lastIndex;
      const lowerBound = match[2] === undefined ? 1 : Number(match[1]) | 0;
      const length = (Number(match[2] ?? match[1]) | 0) - lowerBound + 1;
      if (length < 1) throw arrayShapeError('upper bound cannot be less than lower bound');
      dimensions.push({ lowerBound, length });
    }
    return dimensions;
  }

  /** Reads from after an opening brace to after its closing one. */
  private readList(depth: number): void {
    checkDimensionCount(depth + 1);
    let length = 0;
    if (depth > 0 || !this.accept('}')) {
      do {
        if (this.accept('{')) this.readList(depth + 1);
        else this.readElement(depth);
        length++;
      } while (this.accept(','));
      if (!this.accept('}')) throw this.unexpected();
    }
    this.lengths[depth] ??= length;
    if (this.lengths[depth] !== length) throw this.ragged();
  }

  private readElement(depth: number): void {
    this.elementDepth ??= depth;
    if (this.elementDepth !== depth) throw this.ragged();
    this.elements.push(this.accept('"') ? this.readQuoted() : this.readBare());
  }

  private readQuoted(): string {
    let element = '';
    let start = this.offset;
    for (let character = this.take(); character !== '"'; character = this.take()) {
      if (character !== '\\') continue;
      element += this.text.slice(start, this.offset - 1);
      start = this.offset;
      this.take();
    }
    return element + this.text.slice(start, this.offset - 1);
  }

  private readBare(): string | null {
    const start = this.offset;
    let end = start;
    let escaped = false;
    while (this.text[this.offset] !== ',' && this.text[this.offset] !== '}') {
      if (this.text[this.offset] === '{' || this.text[this.offset] === '"') throw this.unexpected();
      const character = this.take();
      if (character === '\\') {
        escaped = true;
        this.take();
      }
      if (!isBlank(character)) end = this.offset;
    }
    if (end === start) throw this.unexpected();
    const element = this.text.slice(start, end);
    if (escaped) return element.replace(/\\(.)/gs, '$1');
    return element.length === 4 && element.toUpperCase() === 'NULL' ? null : element;
  }

  /** The next character that is not blank. */
  private peek(): string | undefined {
    while (isBlank(this.text[this.offset])) this.offset++;
    return this.text[this.offset];
  }

  private accept(character: string): boolean {
    const found = this.peek() === character;
    if (found) this.offset++;
    return found;
  }

  private take(): string {
    if (this.offset >= this.text.length) throw this.unexpected();
    return this.text[this.offset++];
  }

  private unexpected(): SqlError {
    const character = this.peek();
    return this.malformed(
      character === undefined ? 'Unexpected end of input.' : `Unexpected "${character}" character.`,
    );
  }

  private ragged(): SqlError {
    return this.malformed('Multidimensional arrays must have sub-arrays with matching dimensions.');
  }

  private malformed(detail: string): SqlError {
    return new SqlError(SqlState.invalidTextRepresentation, `malformed array literal: "${this.text}"`, {
      detail,
    });
  }
}
