import { hashText, hashValue } from '@minisql/types';
import { HashSlots, MULTIPLIER } from '../runtime/hash-slots.js';
import { type Key, notDistinct } from './compare.js';
import { nullable, orNull } from './operand.js';
import type { Lines, Program } from './program.js';

const NULL_HASH = 0x5bd1e995;

/**
 * A `Map` is the quicker table for a lone text, since V8 keeps each string's hash. It holds the first keys
 * only, as it grows without pausing, and the short ones, as V8 hashes a long text by its length.
 */
const MOST_MAPPED_TEXTS = 1 << 19;
const LONGEST_MAPPED_TEXT = 1024;

/** A lone integer is told by its hash alone, and its null has a number of its own. */
const isDirect = (keys: readonly Key[]): boolean => keys.length === 1 && keys[0].isInt32;

/** A hash table that numbers distinct keys from 0, with its hashing and comparing written out in place. */
export class KeyTable {
  readonly #slots: string;
  readonly #arrays: readonly string[];
  /** The table is declared once the form of its keys is known. */
  readonly #declaration: Lines;

  constructor(
    private readonly program: Program,
    width: number,
  ) {
    this.#arrays = Array.from({ length: width }, () => program.define('keys', '[]'));
    this.#slots = program.name('table');
    this.#declaration = program.reserve();
    this.#declare('null');
  }

  get size(): string {
    return `${this.#slots}.size`;
  }

  /** Gives a variable with the key's number, or -1. */
  find(keys: readonly Key[]): string {
    return this.#search(keys, null);
  }

  /** Gives a variable with the key's number. `onNew` writes what happens when it is first seen. */
  add(keys: readonly Key[], onNew: () => void = () => {}): string {
    return this.#search(keys, onNew);
  }

  #declare(loneKeys: string): void {
    this.#declaration[0] = `const ${this.#slots} = new ${this.program.constant(HashSlots)}(${loneKeys});`;
  }

  #hash(keys: readonly Key[]): string {
    return keys.reduce((hash, key, index) => {
      const own = key.isInt32
        ? key.value
        : this.program.call(key.ordering === 'text' ? hashText : hashValue, key.value);
      const part = key.isNull && !isDirect(keys) ? `(${key.isNull} ? ${NULL_HASH} : ${own})` : own;
      const mixed = index === 0 ? part : `(${hash} << 5 | ${hash} >>> 27) ^ ${part}`;
      return this.program.define('hash', `Math.imul(${mixed}, ${MULTIPLIER})`);
    }, '0');
  }

  /** Sets `entry` by hashing. With `isNew`, a key that is missing is added. */
  #probe(keys: readonly Key[], entry: string, isNew: string | null): void {
    const { program } = this;
    const hash = this.#hash(keys);
    const slots = program.define('slots', `${this.#slots}.slots`);
    const slot = program.variable('slot', `${hash} >>> ${this.#slots}.shift << 1`);
    const stored = isDirect(keys) ? [] : keys;
    const tests = stored.map((key, index) =>
      notDistinct(program, key, nullable(`${this.#arrays[index]}[${entry}]`)),
    );
    program.block(`while ((${entry} = ${slots}[${slot} + 1] - 1) >= 0)`, () => {
      program.line(`if (${[`${slots}[${slot}] === ${hash}`, ...tests].join(' && ')}) break;`);
      program.line(`${slot} = (${slot} + 2) & (${slots}.length - 1);`);
    });
    this.#addIfMissing(keys, entry, isNew, `${entry} = ${this.#slots}.add(${slot}, ${hash});`);
  }

  #addIfMissing(keys: readonly Key[], entry: string, isNew: string | null, add: string): void {
    if (isNew === null) return;
    const pushes = isDirect(keys)
      ? []
      : keys.map((key, index) => `${this.#arrays[index]}.push(${orNull(key)});`);
    this.program.line(`if (${entry} < 0) { ${pushes.join(' ')} ${add} ${isNew} = true; }`);
  }

  #probeLoneNumber(keys: readonly Key[], entry: string, isNew: string | null): void {
    const { program } = this;
    const table = this.#slots;
    const [{ value, isNull, isInt32 }] = keys;
    this.#declare(isInt32 ? "'inHash'" : this.#arrays[0]);
    const isSmall = `!${isNull ?? 'false'} && typeof ${value} === 'number' && (${value} | 0) === ${value}`;
    const offset = `${value} - ${table}.base`;
    const place = program.define(
      'place',
      isInt32 ? offset : `${isSmall} ? (${value} | 0) - ${table}.base : -1`,
    );
    const dense = program.define('dense', `${table}.dense`);
    if (isInt32 && isNull) {
      program.block(`if (${isNull})`, () => {
        program.line(`${entry} = ${table}.nullEntry;`);
        this.#addIfMissing(keys, entry, isNew, `${entry} = ${table}.addNull();`);
      });
      program.line('else');
    }
    program.block(`if (${place} >= 0 && ${place} < ${dense}.length)`, () => {
      program.line(`${entry} = ${dense}[${place}] - 1;`);
      this.#addIfMissing(
        keys,
        entry,
        isNew,
        `${entry} = ${table}.size++; ${dense}[${place}] = ${table}.size;`,
      );
    });
    program.block('else', () => this.#probe(keys, entry, isNew));
  }

  #probeLoneText(keys: readonly Key[], entry: string, isNew: string | null): void {
    const { program } = this;
    const [{ value, isNull }] = keys;
    const texts = `${this.#slots}Texts`;
    this.#declaration[1] = `const ${texts} = new Map();`;
    const isShort = `!${isNull ?? 'false'} && ${value}.length <= ${LONGEST_MAPPED_TEXT}`;
    const isMapped = `(${entry} = ${texts}.get(${value}) ?? -1) >= 0 || ${texts}.size < ${MOST_MAPPED_TEXTS}`;
    program.block(`if (${isShort} && (${isMapped}))`, () => {
      this.#addIfMissing(keys, entry, isNew, `${texts}.set(${value}, ${entry} = ${this.#slots}.size++);`);
    });
    program.block('else', () => this.#probe(keys, entry, isNew));
  }

  #search(keys: readonly Key[], onNew: (() => void) | null): string {
    const { program } = this;
    const entry = program.variable('entry', '-1');
    const isNew = onNew && program.variable('isNew', 'false');
    const lone = keys.length === 1 ? keys[0].ordering : null;
    if (lone === 'native') this.#probeLoneNumber(keys, entry, isNew);
    else if (lone === 'text') this.#probeLoneText(keys, entry, isNew);
    else this.#probe(keys, entry, isNew);
    if (onNew) program.block(`if (${isNew})`, onNew);
    return entry;
  }
}
