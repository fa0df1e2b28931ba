/** Turns a rewritten plan into one that says how each table is read and each join is run. */
import type { Table } from '@minisql/catalog';
import { filter, reference } from '../../plan/build.js';
import {
  columnsUsedBy,
  NO_COLUMNS,
  outerColumnsOf,
  outputsOf,
  overlaps,
  unionOf,
} from '../../plan/columns.js';
import type { Column, Expr } from '../../plan/expression.js';
import { mapOperands } from '../../plan/map-expression.js';
import { mapExpressions, mapInputs, substitute } from '../../plan/map-plan.js';
import type { Plan, PlanOf, TableSource } from '../../plan/plan.js';
import type { BoundIndex, TableRules } from '../../plan/table-rules.js';
import { hasEffects, isVolatile } from '../../plan/volatility.js';
import { hasSubquery, partition, restrictionOf } from '../conditions.js';
import { rewritePlan } from '../rewrite.js';
import { dependentKeys, extremesBySorting } from './aggregates.js';
import { cheapFirst, costOfTesting } from './condition-costs.js';
import { type Candidate, COST, cheapest, type Demand, forEachRow } from './costs.js';
import type { Estimator } from './estimator.js';
import { type JoinPlanner, orderJoins } from './join-order.js';
import { rowsOf } from './step-rows.js';
import { indexCandidates } from './table-access.js';
import { isUniqueOn } from './uniqueness.js';

const ONCE: Demand = { runs: 1, varying: NO_COLUMNS };
const RECURSION_ROUNDS = 20;
const UNKNOWN_LIMIT = 100;

/** Below this, a scan is taken to cost this much, so that a small table's index is used as a large one's. */
const LEAST_SCAN_COST = 100;

function findsOneRow(plan: Plan): boolean {
  if (plan.kind === 'filter') return findsOneRow(plan.input);
  return plan.kind === 'indexScan' && plan.unique && plan.range.anyOf === null;
}

export class PhysicalPlanner implements JoinPlanner {
  readonly #indexes = new Map<TableSource, readonly BoundIndex[]>();
  readonly #plannedOnce = new Map<Plan, Candidate>();
  readonly #subqueries = new Map<Plan, Plan>();
  readonly #sharedRows = new Map<Column, number>();

  constructor(
    private readonly estimator: Estimator,
    private readonly rulesOf: (table: Table) => TableRules,
  ) {}

  plan(plan: Plan, demand: Demand = ONCE): Candidate {
    switch (plan.kind) {
      case 'scan':
      case 'filter':
        return this.access(plan, [], demand);
      case 'join':
        if (plan.type === 'inner') return orderJoins(plan, demand, this);
        return plan.type === 'left' ? this.#leftJoin(plan, demand) : this.#step(plan, demand);
      case 'sort':
        return this.#sort(plan, demand);
      case 'aggregate':
        return this.#aggregate(plan, demand);
      case 'recursion':
        return this.#recursion(plan, demand);
      default:
        return this.#step(plan, demand);
    }
  }

  access(written: Plan, extra: readonly Expr[], demand: Demand): Candidate {
    const input = written.kind === 'filter' ? written.input : written;
    const all = written.kind === 'filter' ? [...written.conditions, ...extra] : extra;
    // Subqueries are tested last, on the rows that the cheap conditions leave.
    const [costly, conditions] = partition(
      all,
      (each) => hasSubquery(each) && !this.#isKnownBefore(each, input),
    );
    const options = input.kind === 'scan' ? this.#scanOptions(input, conditions, demand) : [];
    if (demand.runs > 1 && !overlaps(outerColumnsOf(input), demand.varying)) {
      options.push(this.#hashed(input, conditions, demand));
    }
    if (input.kind !== 'scan') options.push(...this.#rerunOptions(input, conditions, demand, options.at(0)));
    const { wanted } = demand.order ?? {};
    const sortCost = ({ ordered, rows }: Candidate): number =>
      wanted === undefined || ordered ? 0 : rows * (wanted < rows ? COST.group : COST.sort);
    const best = cheapest(options.map((option) => ({ option, cost: option.cost + sortCost(option) }))).option;
    const planned = { ...best, plan: this.#withSubqueries(best.plan, demand, 1) };
    return this.filtered(planned, costly, demand);
  }

  lookUp(input: Candidate, conditions: readonly Expr[], demand: Demand): Candidate {
    const row = outputsOf(input.plan);
    const keys: Expr[] = [];
    const probes: Expr[] = [];
    const [matched, rest] = partition(conditions, (condition) => {
      const restriction = restrictionOf(condition, row);
      if (restriction?.operator !== '=') return false;
      keys.push(restriction.subject);
      probes.push(restriction.value);
      return true;
    });
    // Keys of several columns are seldom independent: together they match about one row at the least.
    const shares = matched.map((each) => this.estimator.selectivity([each], row));
    const share = Math.max(
      this.estimator.selectivity(matched, row),
      Math.min(...shares, 1 / Math.max(1, input.rows)),
    );
    const rows = input.rows * share;
    const unique = isUniqueOn(input.plan, keys, (source) => this.#indexesOf(source));
    const plan = this.#withSubqueries(
      { kind: 'hashLookup', input: input.plan, keys, probes, unique },
      demand,
      1,
    );
    const cost = (input.cost + input.rows * COST.hashBuild) / demand.runs + COST.hashProbe + rows * COST.emit;
    return this.filtered({ plan, rows, cost }, rest, demand);
  }

  /** Whether a condition's subqueries all give one value for the whole scan, which an index could seek. */
  #isKnownBefore(condition: Expr, input: Plan): boolean {
    const restriction = restrictionOf(condition, outputsOf(input));
    return restriction !== null && !hasSubquery(restriction.subject);
  }

  #scanOptions(scan: PlanOf<'scan'>, conditions: readonly Expr[], demand: Demand): Candidate[] {
    const indexes = this.#indexesOf(scan.source);
    const indexed = indexCandidates(scan, indexes, conditions, demand, this.estimator);
    // A single row by its key needs no statistics, and nothing beats it for one run.
    const single = indexed.find(({ plan }) => findsOneRow(plan));
    if (single) return [single];
    const tableRows = this.estimator.rowCount(scan.source.table);
    const rows = tableRows * this.estimator.selectivity(conditions, outputsOf(scan));
    const ordered = cheapFirst(conditions);
    // Most rows meet only the first test.
    const cost = LEAST_SCAN_COST + tableRows * Math.max(COST.scan, costOfTesting(ordered.slice(0, 1)));
    return [{ plan: filter(scan, ordered), rows, cost }, ...indexed];
  }

  /** Reads the input once into a hash table, with the conditions that are the same for every run applied. */
  #hashed(input: Plan, conditions: readonly Expr[], demand: Demand): Candidate {
    const [probing, fixed] = partition(conditions, (each) => {
      const outer = [...columnsUsedBy(each)].filter((column) => !outputsOf(input).has(column));
      return isVolatile(each) || outer.some((column) => demand.varying.has(column));
    });
    return this.lookUp(this.access(input, fixed, ONCE), probing, demand);
  }

  /** Runs a compound input anew each time: as it is, or with the conditions inside, where they may find an index. */
  #rerunOptions(
    input: Plan,
    conditions: readonly Expr[],
    demand: Demand,
    hashed: Candidate | undefined,
  ): Candidate[] {
    if (!hashed) {
      const isRepeated = demand.runs > 1 || demand.order !== undefined;
      return [
        this.filtered(
          isRepeated ? this.plan(input, demand) : this.#once(input, demand),
          conditions,
          demand,
          false,
        ),
      ];
    }
    if (hasEffects(input) || hashed.cost < 2 * COST.indexSeek) return [];
    const pushed = rewritePlan(filter(input, conditions));
    return pushed.kind === 'filter' && pushed.conditions.length === conditions.length
      ? []
      : [this.plan(pushed, demand)];
  }

  #once(plan: Plan, demand: Demand): Candidate {
    const candidate = this.#plannedOnce.get(plan) ?? this.plan(plan, demand);
    this.#plannedOnce.set(plan, candidate);
    return candidate;
  }

  filtered(input: Candidate, conditions: readonly Expr[], demand: Demand, planSubqueries = true): Candidate {
    if (conditions.length === 0) return input;
    const row = outputsOf(input.plan);
    const planned = planSubqueries
      ? conditions.map((each) => this.#inExpr(each, demand, row, input.rows))
      : conditions;
    return {
      plan: filter(input.plan, planned),
      rows: input.rows * this.estimator.selectivity(conditions, row),
      cost: input.cost + input.rows * costOfTesting(conditions),
      ordered: input.ordered,
    };
  }

  #indexesOf(source: TableSource): readonly BoundIndex[] {
    let indexes = this.#indexes.get(source);
    if (indexes) return indexes;
    this.estimator.addSource(source);
    const rules = this.rulesOf(source.table);
    const ownColumn = (part: Expr): Expr | undefined => {
      const position = part.kind === 'column' ? rules.columns.indexOf(part.column) : -1;
      return position < 0 ? undefined : reference(source.columns[position]);
    };
    indexes = rules.indexes.map(({ index, keys, predicate }) => ({
      index,
      keys: keys.map((key) => substitute(key, ownColumn)),
      predicate: predicate && substitute(predicate, ownColumn),
    }));
    this.#indexes.set(source, indexes);
    return indexes;
  }

  /** Plans the subqueries in a step's expressions, and in those of the step under a filter. */
  #withSubqueries(plan: Plan, demand: Demand, rows: number): Plan {
    const row = unionOf([outputsOf(plan), ...('input' in plan ? [outputsOf(plan.input)] : [])]);
    const step =
      plan.kind === 'filter' && plan.input.kind === 'indexScan'
        ? { ...plan, input: this.#withSubqueries(plan.input, demand, rows) }
        : plan;
    return mapExpressions(step, (expr) => this.#inExpr(expr, demand, row, rows));
  }

  #inExpr(expr: Expr, demand: Demand, row: ReadonlySet<Column>, rows: number): Expr {
    const mapped = mapOperands(expr, (operand) => this.#inExpr(operand, demand, row, rows));
    if (mapped.kind !== 'subquery') return mapped;
    return { ...mapped, plan: this.#subquery(mapped.plan, demand, row, rows) };
  }

  /** Each subquery is planned once, for the first place where it is tried, or nested ones would multiply. */
  #subquery(written: Plan, demand: Demand, row: ReadonlySet<Column>, rows: number): Plan {
    let plan = this.#subqueries.get(written);
    if (plan) return plan;
    const varying = unionOf([demand.varying, row]);
    plan = this.plan(
      written,
      overlaps(outerColumnsOf(written), varying) ? forEachRow(rows, demand, varying) : ONCE,
    ).plan;
    this.#subqueries.set(written, plan).set(plan, plan);
    return plan;
  }

  #step(plan: Plan, demand: Demand): Candidate {
    const keepsOrder = plan.kind === 'project' || plan.kind === 'with';
    const inputs: Candidate[] = [];
    const step = mapInputs(plan, (input) => {
      const order = keepsOrder && input === plan.input ? demand.order : undefined;
      const candidate = this.plan(input, { ...demand, order });
      if (plan.kind === 'with' && inputs.length === 0) this.#sharedRows.set(plan.query, candidate.rows);
      inputs.push(candidate);
      return candidate.plan;
    });
    const inputRows = inputs.map(({ rows }) => rows);
    const handled = inputRows.reduce((sum, rows) => sum + rows, 0);
    const rows = rowsOf(plan, inputRows, this.estimator, this.#sharedRows);
    const perRow = plan.kind === 'window' ? COST.sort : plan.kind === 'project' ? COST.scan : COST.group;
    return {
      plan: this.#withSubqueries(step, demand, handled),
      rows,
      cost: inputs.reduce((sum, { cost }) => sum + cost, handled * perRow + rows * COST.scan),
      ordered: keepsOrder && inputs.at(-1)?.ordered,
    };
  }

  #aggregate(plan: PlanOf<'aggregate'>, demand: Demand): Candidate {
    const whole = this.#step(plan, demand);
    const firstRows = extremesBySorting(plan);
    const planPart = (part: Plan): Candidate => {
      if (part.kind !== 'join') return this.#step(part, demand);
      const [left, right] = [part.left, part.right].map(planPart);
      return { plan: { ...part, left: left.plan, right: right.plan }, rows: 1, cost: left.cost + right.cost };
    };
    if (firstRows) return cheapest([whole, planPart(firstRows)]);
    const dependent = dependentKeys(plan, this.#indexes);
    return dependent.length === 0 ? whole : { ...whole, plan: { ...(whole.plan as typeof plan), dependent } };
  }

  #sort(plan: PlanOf<'sort'>, demand: Demand): Candidate {
    const amounts = plan.keep?.map((each) =>
      each.kind === 'constant' ? Number(each.value ?? Infinity) : UNKNOWN_LIMIT,
    );
    const wanted = amounts?.reduce((sum, amount) => sum + amount) ?? Infinity;
    const input = this.plan(plan.input, { ...demand, order: { keys: plan.keys, wanted } });
    if (input.ordered) return { ...input, rows: Math.min(input.rows, wanted), ordered: false };
    const sorted = this.#withSubqueries({ ...plan, input: input.plan }, demand, input.rows);
    return { plan: sorted, rows: Math.min(input.rows, wanted), cost: input.cost + input.rows * COST.sort };
  }

  #recursion(plan: PlanOf<'recursion'>, demand: Demand): Candidate {
    const start = this.plan(plan.start.plan, { ...demand, order: undefined });
    this.#sharedRows.set(plan.query, start.rows * RECURSION_ROUNDS);
    const varying = unionOf([demand.varying, new Set([plan.query])]);
    const step = this.plan(plan.step.plan, { runs: demand.runs * RECURSION_ROUNDS, varying });
    return {
      plan: { ...plan, start: { ...plan.start, plan: start.plan }, step: { ...plan.step, plan: step.plan } },
      rows: start.rows + step.rows * RECURSION_ROUNDS,
      cost: start.cost + step.cost * RECURSION_ROUNDS,
    };
  }

  #leftJoin(join: PlanOf<'join'>, demand: Demand): Candidate {
    const left = this.plan(join.left, demand);
    const leftRows = Math.max(1, left.rows);
    const varying = unionOf([demand.varying, outputsOf(join.left)]);
    const repeated = forEachRow(left.rows, demand, varying);
    const right = this.access(join.right, join.conditions, repeated);
    return {
      plan: { ...join, left: left.plan, right: right.plan, conditions: [] },
      rows: leftRows * Math.max(1, right.rows),
      cost: left.cost + (repeated.runs / demand.runs) * right.cost,
      ordered: left.ordered,
    };
  }
}
