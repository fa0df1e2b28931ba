import type { Datum, Integer } from './value.js';

export type ObjectClass = 'regclass' | 'regtype' | 'regnamespace' | 'regproc' | 'regprocedure' | 'regrole';

/** Translates between objects' names and their OIDs, for `regclass` and its kin. */
export interface ObjectNames {
  /** Throws if there is no such object. */
  oidOf(objectClass: ObjectClass, name: string): number;
  nameOf(objectClass: ObjectClass, oid: number): string | undefined;
}

/** What reading and printing a value may depend on. */
export interface ValueContext {
  /** A setting's current value as SHOW prints it, by its lower-case name: `timezone`, `datestyle`. */
  setting(name: string): string;
  /** When the transaction began, as a timestamptz. It is what `'now'` means. */
  readonly transactionTime: Integer;
  /** Absent where there is no catalog. */
  readonly objectNames?: ObjectNames;
}

/** PostgreSQL's `typcategory`: Array, Boolean, Composite, Date, Enum, Number, Pseudo, String, Timespan, … */
export type TypeCategory = 'A' | 'B' | 'C' | 'D' | 'E' | 'N' | 'P' | 'S' | 'T' | 'U' | 'V' | 'X' | 'Z';

/** The narrowest array that holds a column. `float64` also serves `Integer`s, until one is a `bigint`. */
export type Layout = 'boolean' | 'int16' | 'int32' | 'float64' | 'text' | 'object';

/**
 * The cheapest way to compare two values, all of which agree with `compareValues`.
 * `native`: `===` and `<` are right. `float`: they are, but for NaN. `text`: `===` is.
 * `none`: SQL has no equality for the type.
 */
export type Ordering = 'native' | 'float' | 'text' | 'general' | 'none';

/** A type modifier is PostgreSQL's `atttypmod`. This one stands for none. */
export const NO_MODIFIER = -1;

/** The `(10, 2)` of `numeric(10, 2)`. */
export interface ModifierRules<T> {
  /** For interval, the arguments are PostgreSQL's mask of fields and then, if given, the precision. */
  encode(args: readonly number[]): number;
  /** The whole name, as `format_type` prints it: `timestamp(3) without time zone`. */
  describe(modifier: number): string;
  /** Rounds, pads or refuses a value. An explicit cast may cut what an assignment refuses. */
  apply(value: T, modifier: number, explicit: boolean): T;
}

export type RecordField = Readonly<{ name: string; type: SqlType; modifier: number }>;

/** A value of an enum is held as its label's `order`. */
export type EnumLabel = Readonly<{ label: string; order: number; isUncommitted?: boolean }>;

/** What the catalog gives a type that a user defines. */
export type TypeIdentity = Pick<SqlType, 'oid' | 'arrayOid' | 'name' | 'displayName'>;

/** A SQL type whose values are held as `T`. Two types are the same when their OIDs are. */
export interface SqlType<T extends Datum = Datum> {
  readonly oid: number;
  /** The OID of the type of its arrays, or 0. */
  readonly arrayOid: number;
  /** As in pg_type: `int4`. */
  readonly name: string;
  /** As in messages: `integer`. */
  readonly displayName: string;
  readonly category: TypeCategory;
  /** Whether overload resolution prefers it within its category. */
  readonly preferred?: boolean;
  /** PostgreSQL's `typlen`: its size in bytes there, or -1. */
  readonly size: number;
  readonly layout: Layout;
  readonly ordering: Ordering;
  readonly modifier?: ModifierRules<T>;
  /** Of an array. */
  readonly element?: SqlType;
  /** Of a record, where they are known. */
  readonly fields?: readonly RecordField[];
  /** Of an enum, in their order. */
  readonly labels?: readonly EnumLabel[];
  /** Of a domain, which has all the behaviour of its base and is reported to clients as its base. */
  readonly base?: SqlType;
  /** The extension that must be installed for the name to exist. */
  readonly extension?: string;
  /** Whether its text depends on the context, so that reading or printing it is not immutable. */
  readonly contextual?: boolean;
  /** The modifier is applied afterwards. It is passed because it changes how an interval reads. */
  parse(text: string, context: ValueContext, modifier?: number): T;
  format(value: T, context: ValueContext): string;
  /** What is compared and hashed in the value's place: char(n) without its padding. */
  comparisonKey?(value: T): Datum;
  /** Throws unless the value belongs to this built-in domain. */
  check?(value: T): void;
  /** The value as a result's JavaScript value. Absent where that is the value itself. */
  toJs?(value: T, context: ValueContext): unknown;
  /** Reads a parameter. Without this, or if it gives `undefined`, the parameter is read as text. */
  fromJs?(parameter: unknown, context: ValueContext): T | undefined;
  /** PostgreSQL's binary wire form. */
  toBinary?(value: T, context: ValueContext): Uint8Array;
  fromBinary?(bytes: Uint8Array, context: ValueContext): T;
}

export type CastContext = 'implicit' | 'assignment' | 'explicit';

/** One row of pg_cast. The planner derives casts through text, and those of arrays, records and domains. */
export interface Cast<From extends Datum = Datum, To extends Datum = Datum> {
  readonly source: SqlType<From>;
  readonly target: SqlType<To>;
  readonly context: CastContext;
  /** Whether the result depends on the context. */
  readonly contextual?: boolean;
  /** Absent where the value is held the same way in both types. */
  convert?(value: From, context: ValueContext): To;
  /** Takes the place of `convert` where the result depends on the target's modifier. */
  convertToSize?(value: From, modifier: number): To;
}

export function defineCast<From extends Datum, To extends Datum>(cast: Cast<From, To>): Cast {
  return cast;
}

/** The type under any domains. */
export function baseType(type: SqlType): SqlType {
  return type.base === undefined ? type : baseType(type.base);
}
