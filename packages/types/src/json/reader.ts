/** Reads JSON text: into a jsonb tree, or, for json, into the untouched text of its parts. */
import { SqlError, SqlState } from '@minisql/errors';
import { parseNumeric } from '../numeric/index.js';
import type { JsonNode } from '../value.js';
import { announceSize } from '../values/large-values.js';
import { checkJsonDepth, type JsonKind, jsonObject } from './nodes.js';

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?(?![\w.])/y;
const WORD = /[\w.+\-\u0080-\uffff]+/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const LONE_SURROGATE = /\p{Surrogate}/u;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const SPACE = 0x20;
const BYTES_PER_ITEM = 8;

export function parseJsonb(text: string): JsonNode {
  const reader = new JsonReader(text);
  const root = reader.readNode();
  reader.expectEnd();
  return root;
}

export function validateJson(text: string): void {
  const reader = new JsonReader(text);
  reader.skipValue(false);
  reader.expectEnd();
}

/** This and the next three take valid JSON. */
export function jsonTextKind(text: string): JsonKind {
  return new JsonReader(text).peekKind();
}

/** The keys and value texts of an object, in their order and with any duplicates. */
export function jsonTextMembers(text: string): [string, string][] {
  const reader = new JsonReader(text);
  const members: [string, string][] = [];
  reader.readMembers(true, (key) => members.push([key, reader.readValueText()]));
  return members;
}

export function jsonTextElements(text: string): string[] {
  const reader = new JsonReader(text);
  const elements: string[] = [];
  reader.readElements(() => elements.push(reader.readValueText()));
  return elements;
}

/** The text that a JSON string stands for. */
export function jsonTextString(text: string): string {
  return new JsonReader(text).readString(true);
}

function invalidJson(detail: string): SqlError {
  return new SqlError(SqlState.invalidTextRepresentation, 'invalid input syntax for type json', { detail });
}

function decodeString(literal: string): string {
  const text: string = JSON.parse(literal);
  if (LONE_SURROGATE.test(text))
    throw invalidJson('Unicode surrogates must come in pairs, the high one first.');
  if (text.includes('\0')) {
    throw new SqlError(SqlState.untranslatableCharacter, 'unsupported Unicode escape sequence', {
      detail: '\\u0000 cannot be converted to text.',
    });
  }
  return text;
}

/** Where a method takes `decode`, false lets escapes pass that are JSON but stand for no text. */
class JsonReader {
  private offset = 0;
  private depth = 0;
  private itemCount = 0;

  constructor(private readonly text: string) {}

  peekKind(): JsonKind {
    switch (this.peek()) {
      case '"':
        return 'string';
      case '{':
        return 'object';
      case '[':
        return 'array';
      case 't':
      case 'f':
        return 'boolean';
      case 'n':
        return 'null';
      default:
        return 'number';
    }
  }

  readNode(): JsonNode {
    switch (this.peekKind()) {
      case 'string':
        return this.readString(true);
      case 'number':
        return parseNumeric(this.readNumber());
      case 'array': {
        const elements: JsonNode[] = [];
        this.readElements(() => elements.push(this.readNode()));
        return elements;
      }
      case 'object': {
        const members: [string, JsonNode][] = [];
        this.readMembers(true, (key) => members.push([key, this.readNode()]));
        return jsonObject(members);
      }
      default:
        return this.readKeyword();
    }
  }

  skipValue(decode: boolean): void {
    const kind = this.peekKind();
    if (kind === 'string') this.readString(decode);
    else if (kind === 'number') this.readNumber();
    else if (kind === 'array') this.readElements(() => this.skipValue(decode));
    else if (kind === 'object') this.readMembers(decode, () => this.skipValue(decode));
    else this.readKeyword();
  }

  readValueText(): string {
    this.peek();
    const start = this.offset;
    this.skipValue(true);
    return this.text.slice(start, this.offset);
  }

  readElements(readElement: () => void): void {
    this.readList(']', readElement);
  }

  readMembers(decode: boolean, readValue: (key: string) => void): void {
    this.readList('}', () => {
      const key = this.readString(decode);
      if (!this.accept(':')) throw this.expected('":"');
      readValue(key);
    });
  }

  readString(decode: boolean): string {
    if (!this.accept('"')) throw this.expected('string');
    const { text } = this;
    const start = this.offset;
    let escaped = false;
    let end = start;
    for (let unit = text.charCodeAt(end); unit !== QUOTE; unit = text.charCodeAt(end)) {
      if (unit === BACKSLASH) {
        ESCAPE.lastIndex = end;
        if (!ESCAPE.test(text))
          throw invalidJson(`Escape sequence "${text.slice(end, end + 2)}" is invalid.`);
        end = ESCAPE.lastIndex;
        escaped = true;
      } else if (unit >= SPACE) {
        end++;
      } else if (end < text.length) {
        throw invalidJson(`Character with value 0x${unit.toString(16).padStart(2, '0')} must be escaped.`);
      } else {
        throw invalidJson('The input string ended unexpectedly.');
      }
    }
    this.offset = end + 1;
    return escaped && decode ? decodeString(text.slice(start - 1, end + 1)) : text.slice(start, end);
  }

  expectEnd(): void {
    if (this.peek() !== undefined) throw this.expected('end of input');
  }

  private readList(closer: string, readItem: () => void): void {
    checkJsonDepth(++this.depth);
    this.peek();
    this.offset++;
    if (!this.accept(closer)) {
      do {
        announceSize(++this.itemCount * BYTES_PER_ITEM);
        readItem();
      } while (this.accept(','));
      if (!this.accept(closer)) throw this.expected(`"," or "${closer}"`);
    }
    this.depth--;
  }

  private readNumber(): string {
    const number = this.match(NUMBER);
    if (number === null) throw this.expected('JSON value');
    this.offset += number.length;
    return number;
  }

  private readKeyword(): boolean | null {
    const word = this.match(WORD);
    if (word !== 'true' && word !== 'false' && word !== 'null')
      throw invalidJson(`Token "${word}" is invalid.`);
    this.offset += word.length;
    return word === 'null' ? null : word === 'true';
  }

  private match(pattern: RegExp): string | null {
    pattern.lastIndex = this.offset;
    return pattern.test(this.text) ? this.text.slice(this.offset, pattern.lastIndex) : null;
  }

  /** The next character that is not white space. */
  private peek(): string | undefined {
    for (; this.offset < this.text.length; this.offset++) {
      const character = this.text[this.offset];
      if (character !== ' ' && character !== '\n' && character !== '\t' && character !== '\r')
        return character;
    }
    return undefined;
  }

  private accept(character: string): boolean {
    const found = this.peek() === character;
    if (found) this.offset++;
    return found;
  }

  private expected(wanted: string): SqlError {
    const next = this.peek();
    if (next === undefined) return invalidJson('The input string ended unexpectedly.');
    return invalidJson(`Expected ${wanted}, but found "${this.match(WORD) ?? next}".`);
  }
}
