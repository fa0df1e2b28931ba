import { assert } from '@minisql/errors';
import { addIntegers, type Integer, multiplyIntegers } from '@minisql/types';
import type { CommitLog } from './transactions/commit-log.js';

/** Until `isCalled`, `value` is the next to be given. From then on it is the last one given. */
export type SequenceState = Readonly<{ value: Integer; isCalled: boolean }>;

export type SequenceRule = Readonly<{ increment: Integer; min: Integer; max: Integer; cycle: boolean }>;

/** How many values one log record covers. A crash skips at most this many. */
const VALUES_LOGGED_AHEAD = 32;

interface Counter {
  state: SequenceState;
  /** What the log says, which is never behind `state`. */
  logged: SequenceState;
  /** How many more values `logged` covers, when counting by `increment`. */
  covered: number;
  increment: Integer;
  readonly isTemporary: boolean;
}

function counterAt(state: SequenceState, isTemporary: boolean): Counter {
  return { state, logged: state, covered: 0, increment: 0, isTemporary };
}

/** Counters that stand outside transactions. */
export class Sequences {
  log: CommitLog | null = null;
  private readonly counters = new Map<number, Counter>();
  /** The states that a fork started from. Each becomes a counter when first used. */
  private inherited: ReadonlyMap<number, SequenceState> | null;
  private cachedImage: ReadonlyMap<number, SequenceState> | null;

  constructor(inherited: ReadonlyMap<number, SequenceState> | null) {
    this.inherited = inherited;
    this.cachedImage = inherited;
  }

  stateOf(id: number): SequenceState {
    return this.counter(id).state;
  }

  create(id: number, start: Integer, isTemporary: boolean): void {
    const state = { value: start, isCalled: false };
    this.counters.set(id, counterAt(state, isTemporary));
    this.set(id, state);
  }

  set(id: number, state: SequenceState): void {
    const counter = this.counter(id);
    counter.state = state;
    this.cachedImage = null;
    this.mark(id, counter, state, 0);
  }

  /** Sets or removes a sequence as a file says, logging nothing. */
  restore(id: number, state: SequenceState | null): void {
    this.adoptInherited();
    if (state === null) this.counters.delete(id);
    else this.counters.set(id, counterAt(state, false));
    this.cachedImage = null;
  }

  next(id: number, { increment, min, max, cycle }: SequenceRule): Integer | null {
    const counter = this.counter(id);
    let value = counter.state.isCalled ? addIntegers(counter.state.value, increment) : counter.state.value;
    if (value < min || value > max) {
      if (!cycle) return null;
      value = increment > 0 ? min : max;
      counter.covered = 0;
    }
    counter.state = { value, isCalled: true };
    this.cachedImage = null;
    if (this.log !== null && (counter.covered-- === 0 || counter.increment !== increment)) {
      const ahead = addIntegers(value, multiplyIntegers(increment, VALUES_LOGGED_AHEAD));
      const fits = ahead >= min && ahead <= max;
      counter.increment = increment;
      this.mark(id, counter, { value: fits ? ahead : value, isCalled: true }, fits ? VALUES_LOGGED_AHEAD : 0);
    }
    return value;
  }

  /** The exact states, for a fork. */
  image(): ReadonlyMap<number, SequenceState> {
    this.cachedImage ??= this.collect('state');
    return this.cachedImage;
  }

  /** The states to resume from after a crash. */
  loggedStates(): ReadonlyMap<number, SequenceState> {
    return this.collect(this.log === null ? 'state' : 'logged');
  }

  /** Logs the exact state of every sequence that is logged ahead, so that a clean close skips no value. */
  logExactStates(): void {
    for (const [id, counter] of this.counters)
      if (counter.covered > 0) this.mark(id, counter, counter.state, 0);
  }

  private collect(which: 'state' | 'logged'): Map<number, SequenceState> {
    const states = new Map(this.inherited);
    for (const [id, counter] of this.counters) if (!counter.isTemporary) states.set(id, counter[which]);
    return states;
  }

  private mark(id: number, counter: Counter, logged: SequenceState, covered: number): void {
    counter.logged = logged;
    counter.covered = covered;
    if (!counter.isTemporary) this.log?.markSequence(id, logged);
  }

  private counter(id: number): Counter {
    let counter = this.counters.get(id);
    if (counter === undefined) {
      const state = this.inherited?.get(id);
      assert(state !== undefined, `sequence ${id} to exist`);
      counter = counterAt(state, false);
      this.counters.set(id, counter);
    }
    return counter;
  }

  private adoptInherited(): void {
    for (const id of this.inherited?.keys() ?? []) this.counter(id);
    this.inherited = null;
  }
}
