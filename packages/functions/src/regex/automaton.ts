/**
 * Runs an NFA as a deterministic automaton whose states are built when first reached. Each character
 * is read once, and usually costs one table lookup.
 */
import type { WorkBudget } from '../pattern/work-budget.js';
import { codePointAfter, codePointBefore, unitCount } from '../text/characters.js';
import { contains } from './character-set.js';
import { ACCEPT, type Nfa } from './nfa.js';
import type { Constraint } from './tree.js';

/** Past this many remembered entries, all states are forgotten and built again. */
const MAX_CACHE_ENTRIES = 200_000;
const ASCII_COUNT = 128;
/** What following one NFA state costs, in steps of the table-driven loop. */
const STATE_COST = 4;

/** The text being read. */
export interface Input {
  readonly text: string;
  readonly budget: WorkBudget;
  holds(constraint: Constraint, offset: number): boolean;
}

/** The NFA states just after a character. Where they lead depends on the constraints that hold there. */
type Kernel = Readonly<{ members: readonly number[]; closures: Closure[] }>;

type Closure = Readonly<{
  consumers: readonly number[];
  accepts: boolean;
  afterAscii: (Kernel | undefined)[];
  afterOther: Map<number, Kernel>;
}>;

/** An `anywhere` automaton starts a match afresh at every position. */
export type Mode = 'forward' | 'backward' | 'forwardAnywhere' | 'backwardAnywhere';

export const isBackward = (mode: Mode): boolean => mode.startsWith('backward');

export class Automaton {
  private readonly kernels = new Map<string, Kernel>();
  private cacheEntries = 0;
  private initial: Kernel;
  private readonly backward: boolean;
  private readonly restarts: boolean;
  private readonly constrainedInside: boolean;

  constructor(
    private readonly nfa: Nfa,
    mode: Mode,
  ) {
    this.backward = isBackward(mode);
    this.constrainedInside = nfa.constraints.some((each) => each !== 'textStart' && each !== 'textEnd');
    this.initial = this.kernelOf([nfa.start]);
    // A pattern that is tied to an end of the text cannot start in its middle.
    const inside = this.close(this.initial, 0);
    const startsInside = this.constrainedInside || inside.accepts || inside.consumers.length > 0;
    this.restarts = mode.endsWith('Anywhere') && (startsInside || this.canStartAtFarEnd());
  }

  /** Reads from `from` to `to`, reporting each offset where it accepts until `visit` returns true. */
  scan(input: Input, from: number, to: number, visit: (offset: number) => unknown): void {
    const { text } = input;
    const { backward, constrainedInside } = this;
    let kernel = this.initial;
    let offset = from;
    while (kernel.members.length > 0) {
      const unconstrained = !constrainedInside && offset > 0 && offset < text.length;
      const holding = unconstrained ? 0 : this.constraintsAt(input, offset);
      const closure = kernel.closures[holding] ?? this.close(kernel, holding, input.budget);
      if (closure.accepts && visit(offset) === true) break;
      if (backward ? offset <= to : offset >= to) break;
      const code = backward ? codePointBefore(text, offset) : codePointAfter(text, offset);
      offset += backward ? -unitCount(code) : unitCount(code);
      const known = code < ASCII_COUNT ? closure.afterAscii[code] : closure.afterOther.get(code);
      kernel = known ?? this.advance(closure, code, input.budget);
    }
    input.budget.spend(Math.abs(offset - from) + STATE_COST);
  }

  private canStartAtFarEnd(): boolean {
    const index = this.nfa.constraints.indexOf(this.backward ? 'textStart' : 'textEnd');
    return index >= 0 && this.close(this.initial, 1 << index).accepts;
  }

  private constraintsAt(input: Input, offset: number): number {
    const { constraints } = this.nfa;
    let holding = 0;
    for (let index = 0; index < constraints.length; index++) {
      if (input.holds(constraints[index], offset)) holding |= 1 << index;
    }
    return holding;
  }

  private kernelOf(members: readonly number[]): Kernel {
    const key = members.join();
    const kernel = this.kernels.get(key) ?? { members, closures: [] };
    this.kernels.set(key, kernel);
    return kernel;
  }

  private close(kernel: Kernel, holding: number, budget?: WorkBudget): Closure {
    const reached = new Set(kernel.members);
    const consumers: number[] = [];
    for (const id of reached) {
      const { set, needs, next } = this.nfa.states[id];
      if (set !== null) consumers.push(id);
      else if ((needs & holding) === needs) for (const target of next) reached.add(target);
    }
    budget?.spend(reached.size * STATE_COST + ASCII_COUNT);
    this.cacheEntries += reached.size + ASCII_COUNT;
    const accepts = reached.has(ACCEPT);
    kernel.closures[holding] = {
      consumers,
      accepts,
      afterAscii: new Array(ASCII_COUNT),
      afterOther: new Map(),
    };
    return kernel.closures[holding];
  }

  private advance(closure: Closure, code: number, budget: WorkBudget): Kernel {
    if (++this.cacheEntries > MAX_CACHE_ENTRIES) {
      this.kernels.clear();
      this.cacheEntries = 0;
      this.initial = this.kernelOf([this.nfa.start]);
    }
    const members = new Set(this.restarts ? [this.nfa.start] : []);
    for (const id of closure.consumers) {
      const { set, next } = this.nfa.states[id];
      if (set === null) continue;
      budget.spend(set.length + STATE_COST);
      if (contains(set, code)) members.add(next[0]);
    }
    const kernel = this.kernelOf([...members].sort((left, right) => left - right));
    if (code < ASCII_COUNT) closure.afterAscii[code] = kernel;
    else closure.afterOther.set(code, kernel);
    return kernel;
  }
}
