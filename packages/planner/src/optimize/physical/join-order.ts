/**
 * Chooses the order of inner joins, and which side of each is looked up: every tree for a few inputs,
 * and greedily for more.
 */

import { filter, project } from '../../plan/build.js';
import type { Columns } from '../../plan/columns.js';
import { columnsUsedBy, isWithin, outerColumnsOf, outputsOf, overlaps, unionOf } from '../../plan/columns.js';
import type { Expr } from '../../plan/expression.js';
import { findExpr } from '../../plan/map-expression.js';
import type { Plan } from '../../plan/plan.js';
import { isVolatile } from '../../plan/volatility.js';
import { partition } from '../conditions.js';
import { type Candidate, COST, cheapest, type Demand, forEachRow } from './costs.js';
import { type JoinGraph, joinGraphOf } from './join-graph.js';

/** Trying every tree pays for more inputs once reading them takes a while. */
const MOST_INPUTS_TRIED_IN_FULL = { small: 4, large: 8 };
const LARGE_COST = 20_000;

/** A set of the join's inputs, one bit for each. */
type Inputs = bigint;

/** What the search needs from the planner of single steps. */
export interface JoinPlanner {
  /** The best way to get the rows of an input, as written, that meet the conditions. */
  access(input: Plan, conditions: readonly Expr[], demand: Demand): Candidate;
  /** The same for a join that is already planned. */
  lookUp(input: Candidate, conditions: readonly Expr[], demand: Demand): Candidate;
  filtered(input: Candidate, conditions: readonly Expr[], demand: Demand): Candidate;
}

interface Tree extends Candidate {
  readonly inputs: Inputs;
  /** The other inputs whose columns it reads through LATERAL. */
  readonly needs: Inputs;
  /** Of a single input: the input as written. */
  readonly written?: Plan;
}

const contains = (all: Inputs, some: Inputs): boolean => (all & some) === some;

class JoinSearch {
  readonly #conditions: readonly Readonly<{ condition: Expr; inputs: Inputs }>[];
  readonly #leaves: readonly Tree[];
  /** How the right side of a join is used, but for the number of its runs. */
  readonly #varying: Columns;

  constructor(
    { inputs, conditions }: JoinGraph,
    private readonly demand: Demand,
    private readonly planner: JoinPlanner,
  ) {
    const bitOf = new Map(
      inputs.flatMap((input, index) =>
        [...outputsOf(input)].map((column) => [column, 1n << BigInt(index)] as const),
      ),
    );
    const inputsGiving = (columns: Columns): Inputs =>
      [...columns].reduce((bits, each) => bits | (bitOf.get(each) ?? 0n), 0n);
    const all = (1n << BigInt(inputs.length)) - 1n;
    this.#conditions = conditions.map((condition) => ({
      condition,
      inputs: isVolatile(condition) ? all : inputsGiving(columnsUsedBy(condition)) || all,
    }));
    this.#varying = unionOf([demand.varying, ...inputs.map(outputsOf)]);
    this.#leaves = inputs.map((written, index) => {
      const bit = 1n << BigInt(index);
      const own = this.#conditions.filter((each) => each.inputs === bit).map((each) => each.condition);
      const candidate = planner.access(written, own, { runs: demand.runs, varying: this.#varying });
      return { ...candidate, inputs: bit, needs: inputsGiving(outerColumnsOf(written)), written };
    });
  }

  best(): Candidate {
    const size = this.#leaves.reduce((sum, { cost }) => sum + cost, 0) > LARGE_COST ? 'large' : 'small';
    return this.#leaves.length <= MOST_INPUTS_TRIED_IN_FULL[size] ? this.#exhaustive() : this.#greedy();
  }

  rowsOfInput(position: number): number {
    return this.#leaves[position].rows;
  }

  #connecting(left: Inputs, right: Inputs): Expr[] {
    return this.#conditions
      .filter(
        ({ inputs }) => (inputs & left) !== 0n && (inputs & right) !== 0n && contains(left | right, inputs),
      )
      .map(({ condition }) => condition);
  }

  /** Null if the left side reads the right's columns, or the right reads some that the left lacks. */
  #join(left: Tree, right: Tree, connecting: readonly Expr[]): Tree | null {
    if (left.needs !== 0n || !contains(left.inputs, right.needs)) return null;
    const leftRows = Math.max(1, left.rows);
    const demand = forEachRow(left.rows, this.demand, this.#varying);
    const own = this.#conditions.filter((each) => each.inputs === right.inputs).map((each) => each.condition);
    const inner = right.written
      ? this.planner.access(right.written, [...own, ...connecting], demand)
      : this.planner.lookUp({ ...right, cost: right.cost * this.demand.runs }, connecting, demand);
    const rows = leftRows * inner.rows;
    return {
      plan: { kind: 'join', type: 'inner', left: left.plan, right: inner.plan, conditions: [] },
      rows,
      cost: left.cost + (demand.runs / this.demand.runs) * inner.cost + rows * COST.emit,
      inputs: left.inputs | right.inputs,
      needs: 0n,
    };
  }

  #joinEitherWay(one: Tree, other: Tree, connecting: readonly Expr[]): Tree | null {
    const trees = [this.#join(one, other, connecting), this.#join(other, one, connecting)].filter(
      (tree) => tree !== null,
    );
    return trees.length === 0 ? null : cheapest(trees);
  }

  /** Cross products are tried only where the conditions leave no other way. */
  #exhaustive(): Tree {
    const best = new Map(this.#leaves.map((leaf) => [leaf.inputs, leaf]));
    const all = (1n << BigInt(this.#leaves.length)) - 1n;
    for (let inputs = 3n; inputs <= all; inputs++) {
      for (let part = (inputs - 1n) & inputs; part > 0n; part = (part - 1n) & inputs) {
        const [one, other] = [best.get(part), best.get(inputs ^ part)];
        if (!one || !other || one.inputs > other.inputs) continue;
        const connecting = this.#connecting(one.inputs, other.inputs);
        if (connecting.length === 0 && (one.needs | other.needs) === 0n) continue;
        const tree = this.#joinEitherWay(one, other, connecting);
        if (tree && tree.cost < (best.get(inputs)?.cost ?? Infinity)) best.set(inputs, tree);
      }
    }
    return best.get(all) ?? this.#greedy();
  }

  /** Joins the two connected trees that give the fewest rows, until one is left. */
  #greedy(): Tree {
    let trees = [...this.#leaves];
    let options: Tree[] = [];
    const addOptions = (tree: Tree, others: readonly Tree[]): void => {
      for (const other of others) {
        const connecting = this.#connecting(tree.inputs, other.inputs);
        const joined = connecting.length > 0 ? this.#joinEitherWay(other, tree, connecting) : null;
        if (joined) options.push(joined);
      }
    };
    trees.forEach((tree, index) => {
      addOptions(tree, trees.slice(0, index));
    });
    while (trees.length > 1) {
      const next =
        options.length === 0
          ? this.#crossProduct(trees)
          : options.reduce((a, b) => (b.rows < a.rows ? b : a));
      const isApart = ({ inputs }: Tree): boolean => (inputs & next.inputs) === 0n;
      options = options.filter(isApart);
      trees = trees.filter(isApart);
      addOptions(next, trees);
      trees.push(next);
    }
    return trees[0];
  }

  /** Of the smallest trees that can be joined. The inputs as written always allow some pair. */
  #crossProduct(trees: readonly Tree[]): Tree {
    const bySize = trees.toSorted((left, right) => left.rows - right.rows);
    for (let second = 1; ; second++) {
      for (const first of bySize.slice(0, second)) {
        const joined = this.#joinEitherWay(
          first,
          bySize[second],
          this.#connecting(first.inputs, bySize[second].inputs),
        );
        if (joined) return joined;
      }
    }
  }
}

/** An input without the conditions that run a subquery for each of its rows, and those conditions. */
function withoutSubqueries(input: Plan): [Plan, Expr[]] {
  if (input.kind !== 'filter') return [input, []];
  const row = outputsOf(input);
  const isPerRow = (condition: Expr): boolean =>
    findExpr(condition, (part) => part.kind === 'subquery' && overlaps(columnsUsedBy(part), row)) !==
    undefined;
  const [costly, cheap] = partition(input.conditions, (each) => isPerRow(each) && !isVolatile(each));
  return [filter(input.input, cheap), costly];
}

/** A subquery is tested after the joins if they leave fewer rows than its own input has. */
function bestOrder(graph: JoinGraph, demand: Demand, planner: JoinPlanner): Candidate {
  const isLateral = graph.inputs.some((input) => !isWithin(outerColumnsOf(input), demand.varying));
  const parts = graph.inputs.map((input): [Plan, Expr[]] =>
    isLateral ? [input, []] : withoutSubqueries(input),
  );
  const search = new JoinSearch({ ...graph, inputs: parts.map(([input]) => input) }, demand, planner);
  const bare = search.best();
  const isEarly = parts.map(
    ([, costly], position) => costly.length > 0 && search.rowsOfInput(position) <= bare.rows,
  );
  const inputs = parts.map(([input], position) => (isEarly[position] ? graph.inputs[position] : input));
  const joined = isEarly.includes(true) ? new JoinSearch({ ...graph, inputs }, demand, planner).best() : bare;
  return planner.filtered(
    joined,
    parts.flatMap(([, costly], position) => (isEarly[position] ? [] : costly)),
    demand,
  );
}

export function orderJoins(join: Plan, demand: Demand, planner: JoinPlanner): Candidate {
  const graph = joinGraphOf(join);
  const { plan, rows, cost } = bestOrder(graph, demand, planner);
  return { plan: project(plan, graph.bindings), rows, cost };
}
