/** Describes a plan's steps, in the words of PostgreSQL's EXPLAIN where it has the same step. */
import { hasStructure } from '@minisql/catalog';
import { quoteIdentifier } from '@minisql/parser';
import type { Environment } from '../environment.js';
import { ONE_ROW } from '../plan/build.js';
import type { Column, Expr, ExprOf } from '../plan/expression.js';
import { operandsOf } from '../plan/map-expression.js';
import { expressionsOf, inputsOf } from '../plan/map-plan.js';
import type { Plan, PlanOf, SortKey, TableSource } from '../plan/plan.js';
import type { PlannedStatement } from '../plan/statement.js';
import { printExpr } from '../print/expression.js';
import { tableRulesOf } from './plan-table-rules.js';

/** One line of a plan. Filters and computed columns are shown on the step that they work on. */
export interface ExplainedStep {
  /** The last of the steps that it stands for. */
  readonly plan: Plan;
  /** `Seq Scan on orders o` */
  readonly title: string;
  readonly source: TableSource | null;
  readonly index: string | undefined;
  /** Each is `Label: text`. */
  readonly details: readonly string[];
  readonly inputs: readonly ExplainedStep[];
  readonly subplans: ReadonlyMap<string, ExplainedStep>;
}

type Description = Readonly<{ title: string; details: readonly string[] }>;

const capitalized = (word: string): string => word[0].toUpperCase() + word.slice(1);

function sourceName({ table, alias }: TableSource): string {
  return (alias === table.name ? [alias] : [table.name, alias])
    .map((name) => quoteIdentifier(name))
    .join(' ');
}

function subqueriesIn(expr: Expr): ExprOf<'subquery'>[] {
  return [...operandsOf(expr).flatMap(subqueriesIn), ...(expr.kind === 'subquery' ? [expr] : [])];
}

function joinMethod({ type, right }: PlanOf<'join'>): string {
  const lookup = right.kind === 'filter' ? right.input : right;
  if (type === 'full' || (lookup.kind === 'hashLookup' && lookup.keys.length > 0)) return 'Hash';
  return lookup.kind === 'indexScan' ? 'Index' : 'Nested Loop';
}

function joinTitle(join: PlanOf<'join'>): string {
  const { type } = join;
  const method = joinMethod(join);
  return type === 'inner' ? `${method} Join` : `${method} ${capitalized(type)} Join`;
}

class Explainer {
  readonly #subplans = new Map<Expr, string>();

  constructor(
    private readonly environment: Environment,
    private readonly qualifiesColumns: boolean,
  ) {}

  explain(written: Plan): ExplainedStep {
    const steps = [written];
    for (
      let last = written;
      (last.kind === 'filter' || last.kind === 'project') && last.input !== ONE_ROW;
      last = last.input
    ) {
      steps.push(last.input);
    }
    const step = steps[steps.length - 1];
    const { title, details } = this.#describe(step);
    const filters = steps
      .toReversed()
      .flatMap((each) => (each.kind === 'filter' ? this.#listed('Filter', each.conditions, ' AND ') : []));
    const inputs = inputsOf(step)
      .filter((input) => input !== ONE_ROW)
      .map((input) => this.explain(input));
    const subplans = new Map<string, ExplainedStep>();
    for (const subquery of new Set(steps.flatMap(expressionsOf).flatMap(subqueriesIn))) {
      if (
        'recheck' in step &&
        !this.#subplans.has(subquery) &&
        step.recheck.flatMap(subqueriesIn).includes(subquery)
      )
        continue;
      subplans.set(this.#subplanName(subquery), this.explain(subquery.plan));
    }
    const source = 'source' in step ? step.source : 'target' in step ? step.target : null;
    return {
      plan: written,
      title,
      source,
      index: step.kind === 'indexScan' ? step.index.name : undefined,
      details: [...details, ...filters],
      inputs,
      subplans,
    };
  }

  #subplanName(subquery: Expr): string {
    const name = this.#subplans.get(subquery) ?? `SubPlan ${this.#subplans.size + 1}`;
    this.#subplans.set(subquery, name);
    return name;
  }

  #print(expr: Expr): string {
    const { catalog, searchPath, context } = this.environment;
    const columnName = ({ qualifier, name }: Column): string =>
      (this.qualifiesColumns && qualifier ? [qualifier, name] : [name])
        .map((part) => quoteIdentifier(part))
        .join('.');
    const override = (part: Expr): string | undefined => {
      if (part.kind !== 'subquery') return undefined;
      return `${part.mode === 'scalar' ? '' : part.mode.toUpperCase()}(${this.#subplanName(part)})`;
    };
    return printExpr(expr, { catalog, searchPath, context, columnName, override });
  }

  #listed(label: string, exprs: readonly Expr[], separator = ', '): string[] {
    return exprs.length === 0 ? [] : [`${label}: ${exprs.map((expr) => this.#print(expr)).join(separator)}`];
  }

  #sortKeys(keys: readonly SortKey[]): string[] {
    const printed = keys.map(({ value, descending, nullsFirst }) => {
      const nulls = nullsFirst === descending ? '' : ` NULLS ${nullsFirst ? 'FIRST' : 'LAST'}`;
      return `${this.#print(value)}${descending ? ' DESC' : ''}${nulls}`;
    });
    return keys.length === 0 ? [] : [`Sort Key: ${printed.join(', ')}`];
  }

  #scan({ source }: PlanOf<'scan'>): Description {
    const unbuilt = this.environment.catalog.indexesOf(source.table).filter((index) => !hasStructure(index));
    const details = unbuilt.map(
      ({ name, method }) =>
        `Unused Index: ${quoteIdentifier(name)} (a ${method} index is recorded but not built)`,
    );
    return { title: `Seq Scan on ${sourceName(source)}`, details };
  }

  #indexScan({ source, index, range, backward }: PlanOf<'indexScan'>): Description {
    const keys =
      tableRulesOf(source.table, this.environment).indexes.find((each) => each.index === index)?.keys ?? [];
    const next = range.equal.length;
    const test = (position: number, operator: string, value: string): string =>
      `(${this.#print(keys[position])} ${operator} ${value})`;
    const { lower, upper, anyOf } = range;
    const tests = [
      ...range.equal.map((value, position) => test(position, '=', this.#print(value))),
      ...(lower ? [test(next, lower.inclusive ? '>=' : '>', this.#print(lower.value))] : []),
      ...(upper ? [test(next, upper.inclusive ? '<=' : '<', this.#print(upper.value))] : []),
      ...(anyOf ? [test(next, '=', `ANY (${this.#print(anyOf)})`)] : []),
    ];
    return {
      title: `Index Scan${backward ? ' Backward' : ''} using ${quoteIdentifier(index.name)} on ${sourceName(source)}`,
      details: tests.length === 0 ? [] : [`Index Cond: ${tests.join(' AND ')}`],
    };
  }

  #describe(plan: Plan): Description {
    const titled = (title: string, ...details: string[][]): Description => ({
      title,
      details: details.flat(),
    });
    switch (plan.kind) {
      case 'scan':
        return this.#scan(plan);
      case 'indexScan':
        return this.#indexScan(plan);
      case 'systemScan':
        return titled(`Catalog Scan on ${plan.table.name}`);
      case 'values':
      case 'inputRows':
        return titled('Values Scan');
      case 'filter':
      case 'project':
        return titled('Result');
      case 'expand':
        return titled(
          `Function Scan on ${plan.calls.map(({ callee }) => quoteIdentifier(callee.name)).join(', ')}`,
        );
      case 'join':
        return titled(joinTitle(plan), this.#listed('Join Filter', plan.conditions, ' AND '));
      case 'hashLookup': {
        const pairs = plan.keys.map(
          (key, index) => `(${this.#print(key)} = ${this.#print(plan.probes[index])})`,
        );
        return pairs.length === 0
          ? titled('Materialize')
          : titled('Hash Lookup', [`Hash Cond: ${pairs.join(' AND ')}`]);
      }
      case 'aggregate':
        return titled(
          plan.keys.length === 0 ? 'Aggregate' : 'HashAggregate',
          this.#listed(
            'Group Key',
            plan.keys.map(({ value }) => value),
          ),
        );
      case 'window':
        return titled(
          'WindowAgg',
          this.#listed('Partition Key', plan.partitionBy),
          this.#sortKeys(plan.orderBy),
        );
      case 'sort':
        return titled(plan.keep ? 'Top-N Sort' : 'Sort', this.#sortKeys(plan.keys));
      case 'distinct':
        return titled('Unique', this.#listed('Key', plan.keys));
      case 'setFilter':
        return titled(`${capitalized(plan.operator)}${plan.all ? ' All' : ''}`);
      case 'with':
        return titled(`With ${quoteIdentifier(plan.query.name)}`);
      case 'sharedScan':
        return titled(`CTE Scan on ${quoteIdentifier(plan.query.name)}`);
      case 'recursion':
        return titled('Recursive Union');
      case 'lock':
        return titled('LockRows');
      case 'limit':
      case 'append':
        return titled(capitalized(plan.kind));
      default:
        return titled(`${capitalized(plan.kind)} on ${sourceName(plan.target)}`);
    }
  }
}

export function explain({ plan, tables }: PlannedStatement, environment: Environment): ExplainedStep {
  return new Explainer(environment, tables.filter(({ mode }) => mode === 'read').length > 1).explain(plan);
}
