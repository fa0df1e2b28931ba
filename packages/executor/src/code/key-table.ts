import { hashValue } from '@minisql/types';
import { HashSlots } from '../runtime/hash-slots.js';
import { type Key, notDistinct } from './compare.js';
import { nullable, orNull } from './operand.js';
import type { Program } from './program.js';

/** Odd, so that multiplying by it never maps two 32-bit integers to one hash. */
const MULTIPLIER = 0x9e3779b1 | 0;
const NULL_HASH = 0x5bd1e995;

/** A hash table that numbers distinct keys from 0, with its hashing and comparing written out in place. */
export class KeyTable {
  readonly #slots: string;
  readonly #arrays: readonly string[];

  constructor(
    private readonly program: Program,
    width: number,
  ) {
    this.#slots = program.define('table', `new ${program.constant(HashSlots)}()`);
    this.#arrays = Array.from({ length: width }, () => program.define('keys', '[]'));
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

  #hash(keys: readonly Key[]): string {
    return keys.reduce((hash, key, index) => {
      const own = key.isInt32 ? key.value : this.program.call(hashValue, key.value);
      const part = key.isNull && !this.#isDirect(keys) ? `(${key.isNull} ? ${NULL_HASH} : ${own})` : own;
      const mixed = index === 0 ? part : `(${hash} << 5 | ${hash} >>> 27) ^ ${part}`;
      return this.program.define('hash', `Math.imul(${mixed}, ${MULTIPLIER})`);
    }, '0');
  }

  /** A lone integer is told by its hash alone, and its null has a number of its own. */
  #isDirect(keys: readonly Key[]): boolean {
    return keys.length === 1 && keys[0].isInt32;
  }

  #search(keys: readonly Key[], onNew: (() => void) | null): string {
    const { program } = this;
    const table = this.#slots;
    const isDirect = this.#isDirect(keys);
    const directNull = isDirect ? keys[0].isNull : null;
    const hash = this.#hash(keys);
    const slots = program.define('slots', `${table}.slots`);
    const slot = program.variable('slot', `${hash} >>> ${table}.shift << 1`);
    const entry = program.variable('entry', '-1');
    const tests = isDirect
      ? []
      : keys.map((key, index) => notDistinct(program, key, nullable(`${this.#arrays[index]}[${entry}]`)));
    if (directNull) program.line(`if (${directNull}) ${entry} = ${table}.nullEntry; else`);
    program.block(`while ((${entry} = ${slots}[${slot} + 1] - 1) >= 0)`, () => {
      program.line(`if (${[`${slots}[${slot}] === ${hash}`, ...tests].join(' && ')}) break;`);
      program.line(`${slot} = (${slot} + 2) & (${slots}.length - 1);`);
    });
    if (!onNew) return entry;
    program.block(`if (${entry} < 0)`, () => {
      const added = `${table}.add(${slot}, ${hash})`;
      program.line(`${entry} = ${directNull ? `${directNull} ? ${table}.addNull() : ${added}` : added};`);
      if (!isDirect) {
        for (const [index, key] of keys.entries())
          program.line(`${this.#arrays[index]}.push(${orNull(key)});`);
      }
      onNew();
    });
    return entry;
  }
}
