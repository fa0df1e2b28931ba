/**
 * An index entry holds no key. It is a row id and a code: a double that orders as the key does, but may
 * tie where keys differ. Where ties are likely (text, several keys) a second code carries on from the
 * first. Most comparisons end there. A tie is settled by reading the key from the table, unless the codes
 * are known to hold all of it, as they do for ordinary numbers and short texts.
 */
import { compareValues, type Datum, hashValue, Numeric, type Value } from '@minisql/types';
import type { Heap } from '../rows/heap.js';
import type { IndexDefinition, IndexKey } from './definition.js';
import { CODED_CHARACTERS, codesPrefix, codesWholeText, textCode } from './text-code.js';

const EXACT_POWERS_OF_TEN = 22;

/** The nearest double, on either path, so that equal numerics of different scales get one code. */
function numericCode({ digits, scale }: Numeric): number {
  if (typeof digits === 'number' && !Number.isFinite(digits)) return valueCode(digits);
  if (typeof digits === 'number' && scale <= EXACT_POWERS_OF_TEN) {
    let power = 1;
    for (let step = 0; step < scale; step++) power *= 10;
    return digits / power;
  }
  return Number(`${digits}e-${scale}`);
}

function valueCode(value: Datum): number {
  if (typeof value === 'number') return Number.isNaN(value) ? Infinity : value;
  if (typeof value === 'string') return textCode(value, 0);
  if (typeof value !== 'object') return Number(value);
  return value instanceof Numeric ? numericCode(value) : 0;
}

/** What a key's values are known to be. */
type KeyKind = 'number' | 'text' | 'other';

function kindOf(heap: Heap, key: IndexKey | undefined): KeyKind {
  if (typeof key?.source !== 'number') return 'other';
  const { layout, scale } = heap.columns[key.source];
  // A numeric that is searched for may have more digits than a code holds.
  if (layout === 'object' || scale !== undefined) return 'other';
  return layout === 'text' ? 'text' : 'number';
}

/** Whether only one value has this code. */
function isExact(kind: KeyKind, code: number): boolean {
  if (kind === 'other' || Math.abs(code) > Number.MAX_SAFE_INTEGER) return false;
  return kind === 'number' || codesWholeText(code);
}

/** How one index reads, codes and compares its keys. */
export class KeyOrder {
  readonly width: number;
  readonly isComputed: boolean;
  private readonly isHashed: boolean;
  private readonly sources: readonly IndexKey['source'][];
  /** 1 for an ascending key, -1 for a descending one. */
  readonly directions: readonly number[];
  /** 1 where nulls come last, -1 where they come first. */
  readonly nullSides: readonly number[];
  readonly hasSecondCodes: boolean;
  private readonly firstKind: KeyKind;
  private readonly secondKind: KeyKind;

  constructor(
    private readonly heap: Heap,
    { keys, method }: IndexDefinition,
  ) {
    this.width = keys.length;
    this.isHashed = method === 'hash';
    this.sources = keys.map((key) => key.source);
    this.isComputed = this.sources.some((source) => typeof source !== 'number');
    this.directions = keys.map((key) => (key.descending ? -1 : 1));
    this.nullSides = keys.map((key) => ((key.nullsFirst ?? key.descending) ? -1 : 1));
    this.firstKind = this.isHashed ? 'other' : kindOf(heap, keys[0]);
    this.secondKind = kindOf(heap, keys[1]);
    this.hasSecondCodes = this.firstKind === 'text' || (this.firstKind === 'number' && this.width > 1);
  }

  /** Whether the first key is a column that holds its numbers as they are. */
  get startsWithNumber(): boolean {
    return this.firstKind === 'number';
  }

  keyIn(row: readonly Value[], position: number): Value {
    const source = this.sources[position];
    return typeof source === 'number' ? row[source] : source(row);
  }

  keyAt(rowId: number, position: number): Value {
    const source = this.sources[position];
    return typeof source === 'number' ? this.heap.readValue(rowId, source) : source(this.heap.readRow(rowId));
  }

  wholeKeyAt(rowId: number): Value[] {
    return this.sources.map((_, position) => this.keyAt(rowId, position));
  }

  codeOf(key: readonly Value[]): number {
    return this.isHashed ? this.hashOf(key) : this.codeAt(key, 0);
  }

  /** Of the second key if `code` holds all of the first, and otherwise of the first one's next characters. */
  secondCodeOf(key: readonly Value[], code: number): number {
    if (isExact(this.firstKind, code)) return this.width > 1 ? this.codeAt(key, 1) : 0;
    if (this.firstKind !== 'text' || !codesPrefix(code)) return 0;
    return this.directions[0] * textCode(key[0] as string, CODED_CHARACTERS);
  }

  private codeAt(key: readonly Value[], position: number): number {
    const value = key[position];
    return value === null
      ? this.nullSides[position] * Infinity
      : this.directions[position] * valueCode(value);
  }

  private hashOf(key: readonly Value[]): number {
    let hash = 0;
    for (let position = 0; position < this.width; position++) {
      const value = key[position];
      hash = (Math.imul(hash, 31) + (value === null ? 0 : hashValue(value))) | 0;
    }
    return hash;
  }

  /** How many leading keys are known to be equal in two entries that both have this code. */
  keysSettledBy(code: number): number {
    return isExact(this.firstKind, code) ? 1 : 0;
  }

  /** The same for two entries that agree in both codes. */
  keysSettledByBoth(code: number, secondCode: number): number {
    if (isExact(this.firstKind, code)) return isExact(this.secondKind, secondCode) ? 2 : 1;
    return this.firstKind === 'text' && codesPrefix(code) && codesWholeText(secondCode) ? 1 : 0;
  }

  compare(position: number, left: Value, right: Value): number {
    if (left === right) return 0;
    if (left === null) return this.nullSides[position];
    if (right === null) return -this.nullSides[position];
    return this.directions[position] * compareValues(left, right);
  }
}
