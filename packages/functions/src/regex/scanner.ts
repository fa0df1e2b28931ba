/** Reads the small pieces of a pattern: characters, escapes and bracket expressions. */
import { codePointAfter, unitCount } from '../text/characters.js';
import { type CharacterSet, type CodeRange, complement, namedClass, single } from './character-set.js';
import { invalidRegex } from './errors.js';

const CHARACTER_ESCAPES: Readonly<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  B: '\\',
  e: '\x1b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

const CLASS_ESCAPES: Readonly<Record<string, string>> = { d: 'digit', s: 'space', w: 'word' };

const UNBALANCED_BRACKETS = 'brackets [] not balanced';
const INVALID_RANGE = 'invalid character range';

export class Scanner {
  offset = 0;

  constructor(private readonly pattern: string) {}

  get atEnd(): boolean {
    return this.offset >= this.pattern.length;
  }

  sees(text: string): boolean {
    return this.pattern.startsWith(text, this.offset);
  }

  take(text: string): boolean {
    const seen = this.sees(text);
    if (seen) this.offset += text.length;
    return seen;
  }

  /** `shape` must be sticky. */
  takeMatch(shape: RegExp): RegExpExecArray | null {
    shape.lastIndex = this.offset;
    const match = shape.exec(this.pattern);
    if (match !== null) this.offset = shape.lastIndex;
    return match;
  }

  takeCharacter(): number {
    const code = codePointAfter(this.pattern, this.offset);
    this.offset += unitCount(code);
    return code;
  }

  /** What follows a backslash: a character's code, or a class. */
  takeEscape(): number | CharacterSet {
    const hex = this.takeMatch(/u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}|x[0-9A-Fa-f]+/y);
    if (hex !== null) return Number.parseInt(hex[0].slice(1), 16);
    const octal = this.takeMatch(/[0-3][0-7]{2}|[0-7]{2}|0/y);
    if (octal !== null) return Number.parseInt(octal[0], 8);
    if (this.takeMatch(/c(?=.)/sy)) return this.takeCharacter() & 0x1f;
    const letter = this.takeMatch(/[A-Za-z0-9]|$/y)?.[0];
    if (letter === undefined) return this.takeCharacter();
    if (Object.hasOwn(CHARACTER_ESCAPES, letter)) return CHARACTER_ESCAPES[letter].charCodeAt(0);
    const lowerCase = letter.toLowerCase();
    if (!Object.hasOwn(CLASS_ESCAPES, lowerCase)) throw invalidRegex('invalid escape \\ sequence');
    const members = namedClass(CLASS_ESCAPES[lowerCase]);
    return letter === lowerCase ? members : complement(members);
  }

  /** What follows `[` or `[^`, with the closing bracket. */
  takeBracketMembers(): CharacterSet {
    const ranges: CodeRange[] = [];
    do {
      if (ranges.length > 0 && this.takeRangeDash()) throw invalidRegex(INVALID_RANGE);
      const low = this.takeMember();
      if (typeof low !== 'number') {
        ranges.push(...low);
        continue;
      }
      const high = this.takeRangeDash() ? this.takeMember() : low;
      if (typeof high !== 'number' || high < low) throw invalidRegex(INVALID_RANGE);
      ranges.push([low, high]);
    } while (!this.take(']'));
    return ranges;
  }

  private takeRangeDash(): boolean {
    return !this.sees('-]') && this.take('-');
  }

  private takeMember(): number | CharacterSet {
    if (this.atEnd) throw invalidRegex(UNBALANCED_BRACKETS);
    if (this.take('\\')) return this.takeEscape();
    const delimiter = this.takeMatch(/\[([:.=])/y)?.[1];
    if (delimiter === undefined) return this.takeCharacter();
    const end = this.pattern.indexOf(`${delimiter}]`, this.offset);
    if (end < 0) throw invalidRegex(UNBALANCED_BRACKETS);
    const name = this.pattern.slice(this.offset, end);
    this.offset = end + 2;
    if (delimiter === ':') {
      const members = namedClass(name);
      if (members.length === 0) throw invalidRegex('invalid character class');
      return members;
    }
    const code = codePointAfter(name, 0);
    if (name.length !== unitCount(code)) throw invalidRegex('invalid collating element');
    return delimiter === '.' ? code : single(code);
  }
}
