/**
 * A function is one entry, with its signature and its code. An operator is a function whose name is its
 * symbol, with one parameter if it is a prefix and two if not.
 */
import type { Datum, SqlRecord, SqlType, Task, Value } from '@minisql/types';
import type { Call, FunctionContext } from './context.js';

export type Volatility = 'immutable' | 'stable' | 'volatile';

export interface Signature<Parameters extends readonly SqlType[] = readonly SqlType[]> {
  readonly name: string;
  readonly parameters: Parameters;
  /** For calls such as `make_interval(days => 1)`. */
  readonly parameterNames?: readonly string[];
  /** The values of the last parameters, for calls that leave them out. */
  readonly defaults?: readonly Value[];
  /**
   * The type of one or more further arguments, which the code receives as one JavaScript array after the
   * others. `VARIADIC array` fills it with the array's elements, or passes null for a null array.
   */
  readonly variadic?: SqlType;
  /** Plain `RECORD` takes its fields from the column definition list at the call. */
  readonly returns: SqlType;
  /** The name of its column in FROM, where that is not the function's or the alias. */
  readonly resultName?: string;
  /** Immutable unless it says otherwise. */
  readonly volatility?: Volatility;
  /** Unless this is false, a null among `parameters` gives null (or no rows, or is skipped) without a call. */
  readonly strict?: boolean;
  /** It reads its result from text, so the caller must hold that to the constraints of any domains in it. */
  readonly skipsDomainChecks?: boolean;
  /** Where it is not in pg_catalog. */
  readonly schema?: 'information_schema';
  /** The extension that must be installed for the name to exist. */
  readonly extension?: string;
  /** Of a user's function, so that what calls it depends on it. */
  readonly oid?: number;
}

type Held<Type> = Type extends SqlType<infer T> ? T : never;
type Fixed<Parameters extends readonly SqlType[], Strict> = {
  -readonly [Index in keyof Parameters]: Held<Parameters[Index]> | (Strict extends false ? null : never);
};
type Arguments<Parameters extends readonly SqlType[], Strict> = [
  ...Fixed<Parameters, Strict>,
  variadic: readonly Value[] | null,
];

/** Exactly one of the three `run`s is given. */
interface ScalarCode<Args extends unknown[], Result, Context> {
  run?(...args: Args): Result | null;
  /** For code that needs the session or the types at the call. */
  runWith?(call: Call<Context>, ...args: Args): Result | null;
  /** For code that waits or runs SQL. Only a pipeline that calls one pays for pausing. */
  runTask?(call: Call<Context>, ...args: Args): Task<Result | null>;
  /** Promises that arguments without a null give no null, which saves the compiled code a test. */
  readonly neverNull?: boolean;
  /**
   * JavaScript for the usual case, as a function of the arguments' variable names and of code that calls
   * `run` instead. It implies `neverNull`.
   */
  inline?(args: readonly string[], fallback: string): string;
}

interface SetCode<Args extends unknown[], Result, Context> {
  /** A row of several columns is a record. Rows are read one by one, so the set may be endless. */
  rows?(call: Call<Context>, ...args: Args): Iterable<Result | null>;
  rowsTask?(call: Call<Context>, ...args: Args): Task<Iterable<Result | null>>;
}

export interface Accumulator<Args extends unknown[] = Value[], Result = Datum> {
  add(...args: Args): void;
  /** Undoes the earliest `add` that still counts, for a sliding frame. False means that it must start afresh. */
  remove?(...args: Args): boolean;
  /** May be asked between two `add`s, so neither may change what it gave. */
  result(): Result | null;
}

interface AggregateCode<Args extends unknown[], Result> {
  start(call: Call): Accumulator<Args, Result>;
}

/** `f(direct, …) WITHIN GROUP (ORDER BY sorted, …)`. Its signature lists the direct arguments first. */
interface OrderedSetCode {
  /** `rank(a, b) WITHIN GROUP (ORDER BY x, y)`: each direct argument takes the type of its sorted one. */
  readonly hypothetical?: boolean;
  finish(
    direct: readonly Value[],
    sortedRows: readonly SqlRecord[],
    compare: (left: SqlRecord, right: SqlRecord) => number,
  ): Value;
}

/** A sorted partition, seen from its current row. Rows are counted from 0, and ends are exclusive. */
export interface WindowView {
  readonly size: number;
  readonly row: number;
  /** How many groups of peers come before the current row's. */
  readonly peerGroup: number;
  readonly peerStart: number;
  readonly peerEnd: number;
  argument(index: number, row: number): Value;
  /** The row at a position in the frame, counted from 0, or from -1 at its end. Gives -1 if there is none. */
  frameRow(position: number): number;
}

interface WindowCode {
  evaluate(view: WindowView, argumentCount: number): Value;
}

export type ScalarFunction = Signature & ScalarCode<unknown[], Datum, never> & { readonly kind: 'scalar' };
export type SetFunction = Signature & SetCode<unknown[], Datum, never> & { readonly kind: 'set' };
export type AggregateFunction = Signature & AggregateCode<Value[], Datum> & { readonly kind: 'aggregate' };
export type OrderedSetFunction = Signature & OrderedSetCode & { readonly kind: 'orderedSet' };
export type WindowFunction = Signature & WindowCode & { readonly kind: 'window' };
export type SqlFunction =
  ScalarFunction | SetFunction | AggregateFunction | OrderedSetFunction | WindowFunction;

type Typed<Parameters extends readonly SqlType[], Result extends Datum, Strict> = Signature<Parameters> & {
  readonly returns: SqlType<Result>;
  readonly strict?: Strict;
};

export function defineScalar<
  const Parameters extends readonly SqlType[],
  Result extends Datum,
  Strict extends boolean = true,
  Context = FunctionContext,
>(
  entry: Typed<Parameters, Result, Strict> &
    ScalarCode<Arguments<Parameters, Strict>, NoInfer<Result>, Context>,
): ScalarFunction {
  return { ...entry, kind: 'scalar' } as ScalarFunction;
}

export function defineSet<
  const Parameters extends readonly SqlType[],
  Result extends Datum,
  Strict extends boolean = true,
  Context = FunctionContext,
>(
  entry: Typed<Parameters, Result, Strict> & SetCode<Arguments<Parameters, Strict>, NoInfer<Result>, Context>,
): SetFunction {
  return { ...entry, kind: 'set' } as SetFunction;
}

export function defineAggregate<
  const Parameters extends readonly SqlType[],
  Result extends Datum,
  Strict extends boolean = true,
>(
  entry: Typed<Parameters, Result, Strict> & AggregateCode<Fixed<Parameters, Strict>, NoInfer<Result>>,
): AggregateFunction {
  return { ...entry, kind: 'aggregate' } as unknown as AggregateFunction;
}

export function defineOrderedSet(entry: Signature & OrderedSetCode): OrderedSetFunction {
  return { ...entry, kind: 'orderedSet' };
}

export function defineWindow(entry: Signature & WindowCode): WindowFunction {
  return { ...entry, kind: 'window' };
}
