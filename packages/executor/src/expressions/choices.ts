/** Expressions whose value is one of several others, and the admission of a value to a domain. */
import type { Expr, ExprOf } from '@minisql/planner/internal';
import { Cells } from '../code/cells.js';
import { comparableKeys, comparison, keyOf } from '../code/compare.js';
import { anyNull, isTrue, type Operand, pinned, unscaled } from '../code/operand.js';
import type { Lines, Program } from '../code/program.js';
import type { Scope } from '../code/scope.js';
import { failDomain } from '../writes/violations.js';

/** Variables that several branches assign. They hold scaled digits only if every branch has the same scale. */
export class Outcome {
  readonly #value: string;
  readonly #isNull: string;
  readonly #assignments: { place: Lines; operand: Operand }[] = [];

  /** It starts as null. */
  constructor(private readonly program: Program) {
    this.#value = program.variable('v', '0');
    this.#isNull = program.variable('n', 'true');
  }

  assign(operand: Operand): void {
    this.#assignments.push({ place: this.program.reserve(), operand });
  }

  /** `isAlwaysAssigned` says that the initial null never remains. */
  finish(isAlwaysAssigned: boolean): Operand {
    const scales = new Set(
      this.#assignments.flatMap(({ operand }) => (operand.isNull === 'true' ? [] : [operand.scale])),
    );
    const scale = scales.size === 1 ? [...scales][0] : undefined;
    for (const { place, operand } of this.#assignments) {
      const { value, isNull } = scale === undefined ? unscaled(this.program, operand) : operand;
      place.push(`if (!(${this.#isNull} = ${isNull ?? 'false'})) ${this.#value} = ${value};`);
    }
    const canBeNull = !isAlwaysAssigned || this.#assignments.some(({ operand }) => operand.isNull !== null);
    return { value: this.#value, isNull: canBeNull ? this.#isNull : null, scale };
  }
}

export function evaluateCase({ subject, branches, otherwise }: ExprOf<'case'>, outer: Scope): Operand {
  const { program } = outer;
  const scope = subject
    ? outer.with([subject.column], () => pinned(program, outer.evaluate(subject.value)))
    : outer;
  const outcome = new Outcome(program);
  program.labelled((done) => {
    const branch = (condition: Operand, result: () => Operand): void =>
      program.block(`if (${isTrue(condition)})`, () => {
        outcome.assign(result());
        program.line(program.leave(done));
      });
    const conditions = Cells.ifWorthIt(branches.map(({ when }) => when));
    if (conditions) {
      const results = new Cells(branches.map(({ result }) => result));
      conditions.forEach(scope, (condition, index) => branch(condition, () => results.read(index, scope)));
    } else
      for (const { when, result } of branches) branch(scope.evaluate(when), () => scope.evaluate(result));
    outcome.assign(scope.evaluate(otherwise));
  });
  return outcome.finish(true);
}

export function evaluateCoalesce(operands: readonly Expr[], scope: Scope): Operand {
  const { program } = scope;
  const outcome = new Outcome(program);
  let isCertain = false;
  program.labelled((done) => {
    for (const expr of operands) {
      const operand = scope.evaluate(expr);
      isCertain ||= operand.isNull === null;
      program.block(`if (!${operand.isNull ?? 'false'})`, () => {
        outcome.assign({ ...operand, isNull: operand.isNull === 'true' ? 'true' : null });
        program.line(program.leave(done));
      });
    }
  });
  return outcome.finish(isCertain);
}

export function evaluateNullif(expr: ExprOf<'nullif'>, scope: Scope): Operand {
  const { program } = scope;
  const value = pinned(program, scope.evaluate(expr.left));
  const [left, right] = comparableKeys(program, value, scope.evaluate(expr.right), expr.left.type);
  const isEqual = isTrue({
    value: comparison(program, left.ordering, left.value, '=', right.value),
    isNull: anyNull([left, right]),
  });
  return {
    value: value.value,
    scale: value.scale,
    isNull: program.define('n', `${value.isNull ?? 'false'} || ${isEqual}`),
  };
}

/** GREATEST and LEAST skip nulls. */
export function evaluateExtreme({ which, operands, type }: ExprOf<'extreme'>, scope: Scope): Operand {
  const { program } = scope;
  const [best, bestKey, isNull] = [
    program.variable('v', '0'),
    program.variable('key', '0'),
    program.variable('n', 'true'),
  ];
  for (const expr of operands) {
    const operand = pinned(program, unscaled(program, scope.evaluate(expr)));
    const key = keyOf(program, operand, type);
    const isBetter = comparison(program, key.ordering, key.value, which === 'greatest' ? '>' : '<', bestKey);
    program.block(`if (${isTrue({ value: `(${isNull} || ${isBetter})`, isNull: operand.isNull })})`, () => {
      program.line(`${best} = ${operand.value}; ${bestKey} = ${key.value}; ${isNull} = false;`);
    });
  }
  return { value: best, isNull };
}

export function evaluateDomain(
  { operand: inner, subject, notNull, checks, type }: ExprOf<'domain'>,
  outer: Scope,
): Operand {
  const { program } = outer;
  const operand = pinned(program, outer.evaluate(inner));
  const refuse = (condition: string, constraint?: string): void => {
    const args = [program.constant(type), program.constant(constraint), 'x.context'];
    program.line(`if (${condition}) ${program.call(failDomain, ...args)};`);
  };
  if (notNull && operand.isNull) refuse(operand.isNull);
  const scope = outer.with([subject], () => operand);
  for (const { name, condition } of checks) {
    const { value, isNull } = scope.evaluate(condition);
    refuse(isTrue({ value: `!${value}`, isNull }), name);
  }
  return operand;
}
