/** Values that `compareValues` finds equal hash alike. Hashes are never stored, so they may change. */
import { intervalSpan } from '../datetime/index.js';
import { isJsonArray, isJsonObject } from '../json/nodes.js';
import {
  type Datum,
  type Integer,
  Interval,
  Jsonb,
  type JsonNode,
  Numeric,
  SqlArray,
  TimeWithZone,
  type Value,
} from '../value.js';

const SEED = 0x811c9dc5 | 0;
const BYTE_MULTIPLIER = 0x01000193;
const NULL_HASH = 0x2545f491;
const NAN_HASH = 0x7ff80001;

const float = new Float64Array(1);
const floatWords = new Int32Array(float.buffer);

/** A 32-bit integer whose low bits are as well mixed as its high ones. */
export function hashValue(value: Datum): number {
  if (typeof value === 'number') return hashNumber(value);
  if (typeof value === 'string') return hashText(value);
  if (typeof value === 'object') return hashObject(value);
  if (typeof value === 'bigint') return hashBigint(value);
  return scramble(value ? 1 : 0);
}

function scramble(word: number): number {
  let hash = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

function combine(hash: number, next: number): number {
  return scramble((Math.imul(hash, 31) + next) | 0);
}

function hashNumber(value: number): number {
  if ((value | 0) === value) return scramble(value | 0);
  if (Number.isNaN(value)) return NAN_HASH;
  float[0] = value;
  return combine(scramble(floatWords[0]), floatWords[1]);
}

function hashBigint(value: bigint): number {
  const approximate = Number(value);
  if (Number.isSafeInteger(approximate)) return hashNumber(approximate);
  return combine(hashNumber(approximate), Number(BigInt.asIntN(32, value)));
}

export function hashText(text: string): number {
  let hash = SEED;
  for (let index = 0; index < text.length; index++) {
    hash = Math.imul(hash ^ text.charCodeAt(index), BYTE_MULTIPLIER);
  }
  return scramble(hash);
}

function hashBytes(bytes: Uint8Array): number {
  let hash = SEED;
  for (let index = 0; index < bytes.length; index++) hash = Math.imul(hash ^ bytes[index], BYTE_MULTIPLIER);
  return scramble(hash);
}

function hashObject(value: Extract<Datum, object>): number {
  if (value instanceof Numeric) return hashNumeric(value.digits, value.scale);
  if (value instanceof SqlArray) return hashList(value.elements);
  if (value instanceof Interval) return hashValue(intervalSpan(value));
  if (value instanceof Jsonb) return hashJsonNode(value.root);
  if (value instanceof Uint8Array) return hashBytes(value);
  if (value instanceof TimeWithZone) return combine(hashNumber(value.micros), value.offset);
  return hashList(value);
}

/** Trailing zeros of the fraction are dropped, since 1.0 equals 1.00. */
function hashNumeric(allDigits: Integer, fullScale: number): number {
  if (typeof allDigits === 'number' && !Number.isFinite(allDigits)) return hashNumber(allDigits);
  let digits = allDigits;
  let scale = fullScale;
  if (typeof digits === 'number') {
    for (; scale > 0 && digits % 10 === 0; scale--) digits /= 10;
  } else {
    for (; scale > 0 && digits % 10n === 0n; scale--) digits /= 10n;
  }
  return combine(hashValue(digits), scale);
}

function hashList(items: readonly Value[]): number {
  let hash = SEED;
  for (const item of items) hash = combine(hash, item === null ? NULL_HASH : hashValue(item));
  return hash;
}

function hashJsonNode(node: JsonNode): number {
  if (node === null) return NULL_HASH;
  let hash = SEED;
  if (isJsonArray(node)) {
    for (const element of node) hash = combine(hash, hashJsonNode(element));
  } else if (isJsonObject(node)) {
    for (const [key, member] of node) hash = combine(combine(hash, hashText(key)), hashJsonNode(member));
  } else {
    hash = hashValue(node);
  }
  return hash;
}
