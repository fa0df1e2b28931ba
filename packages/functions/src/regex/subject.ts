import { WorkBudget } from '../pattern/work-budget.js';
import { Automaton, type Input, isBackward, type Mode } from './automaton.js';
import { contains, namedClass } from './character-set.js';
import { type Allowance, Nfa } from './nfa.js';
import { OffsetSet } from './offset-set.js';
import type { Constraint, Lookaround, RegexNode } from './tree.js';

const MAX_NODES = 200_000;
const WORD_CHARACTERS = namedClass('word');

/** The automata of one regular expression and of its parts, each built on first use. */
export class Automata {
  private readonly built = new Map<RegexNode, Partial<Record<Mode, Automaton>>>();
  private readonly allowance: Allowance = { nodes: MAX_NODES };

  of(node: RegexNode, mode: Mode): Automaton {
    let modes = this.built.get(node);
    if (modes === undefined) {
      modes = {};
      this.built.set(node, modes);
    }
    modes[mode] ??= new Automaton(new Nfa(node, isBackward(mode), this.allowance), mode);
    return modes[mode];
  }
}

/** One text, and where the parts of a regular expression can match in it. */
export class Subject implements Input {
  readonly budget: WorkBudget;
  private lookarounds: Map<Lookaround, Uint8Array> | undefined;

  constructor(
    readonly text: string,
    private readonly automata: Automata,
  ) {
    this.budget = new WorkBudget(text.length);
  }

  holds(constraint: Constraint, offset: number): boolean {
    const { text } = this;
    switch (constraint) {
      case 'textStart':
        return offset === 0;
      case 'textEnd':
        return offset === text.length;
      case 'lineStart':
        return offset === 0 || text[offset - 1] === '\n';
      case 'lineEnd':
        return offset === text.length || text[offset] === '\n';
      case 'wordStart':
        return !this.isWord(offset - 1) && this.isWord(offset);
      case 'wordEnd':
        return this.isWord(offset - 1) && !this.isWord(offset);
      case 'wordEdge':
        return this.isWord(offset - 1) !== this.isWord(offset);
      case 'notWordEdge':
        return this.isWord(offset - 1) === this.isWord(offset);
      default:
        return (this.lookaroundTable(constraint)[offset] === 1) !== constraint.negated;
    }
  }

  contains(node: RegexNode): boolean {
    let found = false;
    this.automata.of(node, 'forwardAnywhere').scan(this, 0, this.text.length, () => {
      found = true;
      return true;
    });
    return found;
  }

  /** Marks with 1 each offset where some match of `node` starts, or where one ends. */
  matchEdges(node: RegexNode, edge: 'start' | 'end'): Uint8Array {
    const { length } = this.text;
    const table = new Uint8Array(length + 1);
    const mark = (offset: number): void => {
      table[offset] = 1;
    };
    if (edge === 'end') this.automata.of(node, 'forwardAnywhere').scan(this, 0, length, mark);
    else this.automata.of(node, 'backwardAnywhere').scan(this, length, 0, mark);
    return table;
  }

  /** Tries each end, up to `limit`, of a match of `node` at `start`, in the order that the node prefers. */
  searchEnds<Result>(
    node: RegexNode,
    start: number,
    limit: number,
    attempt: (end: number) => Result | null,
  ): Result | null {
    if (node.preference !== 'shortest')
      return this.acceptedOffsets(node, 'forward', start, limit).search(attempt);
    let result: Result | null = null;
    this.automata.of(node, 'forward').scan(this, start, limit, (end) => {
      result = attempt(end);
      return result !== null;
    });
    return result;
  }

  /** Every start, from `limit` on, of a match of `node` that stops at `end`. */
  starts(node: RegexNode, limit: number, end: number): OffsetSet {
    return this.acceptedOffsets(node, 'backward', end, limit);
  }

  spans(node: RegexNode, start: number, end: number): boolean {
    return this.acceptedOffsets(node, 'forward', start, end).has(end);
  }

  private acceptedOffsets(
    node: RegexNode,
    mode: 'forward' | 'backward',
    from: number,
    to: number,
  ): OffsetSet {
    const offsets = new OffsetSet(from, mode === 'forward' ? 1 : -1);
    this.automata.of(node, mode).scan(this, from, to, (offset) => offsets.add(offset));
    return offsets;
  }

  private isWord(offset: number): boolean {
    return contains(WORD_CHARACTERS, this.text.charCodeAt(offset));
  }

  /** One pass over the text answers a lookaround for every position. */
  private lookaroundTable(lookaround: Lookaround): Uint8Array {
    this.lookarounds ??= new Map();
    let table = this.lookarounds.get(lookaround);
    if (table === undefined) {
      table = this.matchEdges(lookaround.body, lookaround.behind ? 'end' : 'start');
      this.lookarounds.set(lookaround, table);
    }
    return table;
  }
}
