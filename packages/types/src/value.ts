/**
 * How SQL values are held in JavaScript. Values are immutable, and each says by its JavaScript type how
 * it compares, hashes and is stored, so storage needs no SQL types.
 */

/** A `number` while that is exact and a `bigint` beyond, never the other, so `===` and `<` work. */
export type Integer = number | bigint;

/** `digits` × 10^-`scale`, with `scale` ≥ 0. NaN and the infinities are those numbers in `digits`. */
export class Numeric {
  constructor(
    readonly digits: Integer,
    readonly scale: number,
  ) {}
}

export class Interval {
  constructor(
    readonly months: number,
    readonly days: number,
    readonly micros: Integer,
  ) {}
}

export class TimeWithZone {
  constructor(
    readonly micros: number,
    /** Seconds east of UTC. */
    readonly offset: number,
  ) {}
}

/** An object's keys are in jsonb's order: shorter first, then by their UTF-8 bytes. */
export type JsonNode =
  null | boolean | string | Numeric | readonly JsonNode[] | ReadonlyMap<string, JsonNode>;

/** A wrapper, so that JSON's null is not SQL's. */
export class Jsonb {
  constructor(readonly root: JsonNode) {}
}

export type Dimension = Readonly<{ lowerBound: number; length: number }>;

export class SqlArray<Element = Value> {
  constructor(
    /** In row-major order. */
    readonly elements: readonly (Element | null)[],
    /** Empty exactly when there are no elements. */
    readonly dimensions: readonly Dimension[],
  ) {}

  static of<Element>(elements: readonly (Element | null)[]): SqlArray<Element> {
    return new SqlArray(elements, elements.length === 0 ? [] : [{ lowerBound: 1, length: elements.length }]);
  }
}

/** A row value. The names and types of its fields are in its SQL type. */
export type SqlRecord = readonly Value[];

/**
 * | SQL type | held as |
 * |---|---|
 * | smallint, integer, oid, real, double precision | `number`; an integer is never -0 |
 * | bigint | `Integer` |
 * | text, varchar, char(n) with its padding, name, json, uuid in lower case | `string` |
 * | date | days since 2000-01-01; the infinities are the least and greatest 32-bit integers |
 * | time | microseconds since midnight |
 * | timestamp, timestamptz | `Integer` microseconds since 2000-01-01 UTC, or ±`Infinity` |
 * | an enum | its label's sort order, a `number` that never changes |
 */
export type Datum =
  boolean | Integer | string | Uint8Array | Numeric | Interval | TimeWithZone | Jsonb | SqlArray | SqlRecord;

export type Value = Datum | null;
