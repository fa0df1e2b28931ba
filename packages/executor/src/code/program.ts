/**
 * The JavaScript source of one statement, as it is being written.
 *
 * Invariant: the source holds only names made here, numbers, and fixed text. Everything else, and so
 * everything that a user wrote, reaches the code as a value, through `constant`.
 *
 * In the source, `x` is the running `Execution`.
 */

import { internText } from '@minisql/types';
import type { Meter } from '../runtime/meter.js';

/** Source text that may be added to out of order. */
export type Lines = (string | Lines)[];

/** One generated function. It becomes a generator only if something in it pauses. */
export interface Frame {
  pauses: boolean;
  /** How many loops over rows surround the code being written, within and outside this function. */
  loopDepth: number;
  /** Whether one row can cause much work, as when it meets a loop of its own. */
  fansOut: boolean;
  /** The labels outside the function that it may leave by. It returns -1 for the first, and so on. */
  readonly exits: Label[];
}

export type Label = Readonly<{ name: string; frame: Frame }>;

/** Storage interns the short texts that repeat, and two interned texts compare at once. */
const LONGEST_INTERNED = 128;

const newFrame = (loopDepth: number): Frame => ({ pauses: false, loopDepth, fansOut: false, exits: [] });

const textOf = (lines: Lines): string =>
  lines.map((each) => (typeof each === 'string' ? each : textOf(each))).join('\n');

export class Program {
  frame: Frame = newFrame(0);
  readonly #constants = new Map<unknown, string>();
  readonly #prologue = new Map<string, string>();
  readonly #runVariables: string[] = [];
  #lines: Lines = [];
  #nameCount = 0;

  constructor(readonly meter: Meter | null = null) {}

  name(hint: string): string {
    return `${hint}${this.#nameCount++}`;
  }

  constant(value: unknown): string {
    if (typeof value === 'boolean' || value === null) return String(value);
    if (Number.isSafeInteger(value) || Object.is(value, -0))
      return Object.is(value, -0) ? '(-0)' : `(${value})`;
    return this.#passedIn(value);
  }

  /** A statement's own constant. Outside loops it is passed in, so that V8 compiles each shape of statement once. */
  literal(value: unknown): string {
    return this.frame.loopDepth === 0 && Number.isSafeInteger(value) && !Object.is(value, -0)
      ? this.#passedIn(value)
      : this.constant(value);
  }

  #passedIn(value: unknown): string {
    const name = this.#constants.get(value) ?? this.name('k');
    this.#constants.set(
      typeof value === 'string' && value.length <= LONGEST_INTERNED ? internText(value) : value,
      name,
    );
    return name;
  }

  /** Code that calls a library function. */
  call(callee: (...args: never[]) => unknown, ...args: string[]): string {
    return `${this.constant(callee)}(${args.join(', ')})`;
  }

  /** A value that is computed once, at the start of each run. */
  perRun(hint: string, code: string): string {
    const name = this.#prologue.get(code) ?? this.name(hint);
    this.#prologue.set(code, name);
    return name;
  }

  /** A variable that lasts for one run, and starts as `undefined`. */
  perRunVariable(hint: string): string {
    const name = this.name(hint);
    this.#runVariables.push(`let ${name};`);
    return name;
  }

  line(code: string): void {
    this.#lines.push(code);
  }

  define(hint: string, code: string): string {
    const name = this.name(hint);
    this.line(`const ${name} = ${code};`);
    return name;
  }

  variable(hint: string, code: string): string {
    const name = this.name(hint);
    this.line(`let ${name} = ${code};`);
    return name;
  }

  block(head: string, body: () => void): void {
    this.line(`${head} {`);
    body();
    this.line('}');
  }

  /** Keeps this place for declarations that are known only after later code is written. */
  reserve(): Lines {
    const place: Lines = [];
    this.#lines.push(place);
    return place;
  }

  /** A block that `leave` can end early. */
  labelled(body: (label: Label) => void): void {
    const label = { name: this.name('done'), frame: this.frame };
    this.block(`${label.name}:`, () => body(label));
  }

  /** The statement that ends a labelled block, from inside any function that the block calls. */
  leave(label: Label): string {
    if (label.frame === this.frame) return `break ${label.name};`;
    const { exits } = this.frame;
    if (!exits.includes(label)) exits.push(label);
    return `return ${-1 - exits.indexOf(label)};`;
  }

  /** Code that runs a task to its end. */
  awaiting(task: string): string {
    this.frame.pauses = true;
    return `(yield* ${task})`;
  }

  pauseIfDue(): void {
    this.frame.pauses = true;
    this.line('if (x.isDue()) yield;');
  }

  /** Writes a function of its own, and gives its source. */
  nested(parameters: string, loopDepth: number, body: () => void): { code: string; frame: Frame } {
    const [outerLines, outerFrame] = [this.#lines, this.frame];
    const frame = newFrame(loopDepth);
    this.#lines = [];
    this.frame = frame;
    body();
    const code = `function${frame.pauses ? '*' : ''} (${parameters}) {\n${textOf(this.#lines)}\n}`;
    this.#lines = outerLines;
    this.frame = outerFrame;
    return { code, frame };
  }

  /** Compiles what was written into a function, which is a generator if `frame.pauses`. */
  link<Linked>(parameters: string): Linked {
    const constants = [...this.#constants.values()].map(
      (name, index) => `const ${name} = constants[${index}];`,
    );
    const prologue = [...this.#prologue].map(([code, name]) => `const ${name} = ${code};`);
    const head = `return function${this.frame.pauses ? '*' : ''} (${parameters}) {`;
    const source = textOf([
      '"use strict";',
      constants,
      head,
      prologue,
      this.#runVariables,
      this.#lines,
      '};',
    ]);
    return new Function('constants', source)([...this.#constants.keys()]) as Linked;
  }
}
