/**
 * An index entry is twelve bytes whatever its key: a row id, and a code, which is a double that orders
 * as the key does but may tie where keys differ. Most comparisons end at the code. A tie is settled by
 * reading the key from the table, unless the code is the value itself, as it is for ordinary numbers.
 */
import { compareValues, type Datum, hashValue, Numeric, type Value } from '@minisql/types';
import type { Heap } from '../rows/heap.js';
import type { IndexDefinition, IndexKey } from './definition.js';

const CODED_CHARACTERS = 7;
const LAST_CODED_UNIT = 127;
const EXACT_POWERS_OF_TEN = 22;

/** Seven bits for each leading character. Nothing is coded past the first one outside ASCII. */
function textCode(text: string): number {
  let code = 0;
  let end = text.length;
  for (let offset = 0; offset < CODED_CHARACTERS; offset++) {
    const unit = offset < end ? Math.min(text.charCodeAt(offset), LAST_CODED_UNIT) : 0;
    if (unit === LAST_CODED_UNIT) end = 0;
    code = code * (LAST_CODED_UNIT + 1) + unit;
  }
  return code;
}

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
  if (typeof value === 'string') return textCode(value);
  if (typeof value !== 'object') return Number(value);
  return value instanceof Numeric ? numericCode(value) : 0;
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
  private readonly leadsWithNumbers: boolean;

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
    const leading = typeof keys[0].source === 'number' ? heap.columns[keys[0].source] : null;
    this.leadsWithNumbers =
      !this.isHashed && leading !== null && leading.layout !== 'text' && leading.layout !== 'object';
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
    if (this.isHashed) return this.hashOf(key);
    return key[0] === null ? this.nullSides[0] * Infinity : this.directions[0] * valueCode(key[0]);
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
    return this.leadsWithNumbers && Math.abs(code) <= Number.MAX_SAFE_INTEGER ? 1 : 0;
  }

  compare(position: number, left: Value, right: Value): number {
    if (left === right) return 0;
    if (left === null) return this.nullSides[position];
    if (right === null) return -this.nullSides[position];
    return this.directions[position] * compareValues(left, right);
  }
}
