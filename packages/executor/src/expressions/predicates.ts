/** Comparisons and three-valued logic. */
import type { Comparison } from '@minisql/functions';
import { compare, type Expr, type ExprOf, modifierOf, newColumn, reference } from '@minisql/planner/internal';
import { BOOLEAN, BPCHAR, codePointLength, declaredLength, type SqlArray } from '@minisql/types';
import { Cells } from '../code/cells.js';
import { comparableKeys, comparison, notDistinct, portableKeyOf } from '../code/compare.js';
import { isFixedForRun } from '../code/needs.js';
import { anyNull, isTrue, notNull, nullable, type Operand, orNull, pinned } from '../code/operand.js';
import type { Label } from '../code/program.js';
import type { Scope } from '../code/scope.js';
import { allFieldsAre, ValueSet } from '../runtime/values.js';

/** Up to this many constants, comparing with each is quicker than hashing. */
const LONGEST_UNHASHED_LIST = 4;

/** A char(n) is compared with a constant that is padded once, instead of being trimmed for each row. */
function paddedEquality({ operator, left, right }: ExprOf<'compare'>, scope: Scope): Operand | null {
  const length = left.type === BPCHAR && modifierOf(left) >= 0 ? declaredLength(modifierOf(left)) : null;
  if (length === null || right.kind !== 'constant' || typeof right.value !== 'string') return null;
  if (operator !== '=' && operator !== '<>') return null;
  const trimmed = BPCHAR.comparisonKey?.(right.value) as string;
  const padded = trimmed + ' '.repeat(Math.max(0, length - codePointLength(trimmed)));
  const { value, isNull } = scope.evaluate(left);
  return {
    value: comparison(scope.program, 'text', value, operator, scope.program.constant(padded)),
    isNull,
  };
}

export function evaluateComparison(expr: ExprOf<'compare'>, scope: Scope): Operand {
  const padded = paddedEquality(expr, scope);
  if (padded) return padded;
  const [left, right] = comparableKeys(
    scope.program,
    scope.evaluate(expr.left),
    scope.evaluate(expr.right),
    expr.left.type,
  );
  return {
    value: comparison(scope.program, left.ordering, left.value, expr.operator, right.value),
    isNull: anyNull([left, right]),
  };
}

export function evaluateDistinct(expr: ExprOf<'distinct'>, scope: Scope): Operand {
  const [left, right] = comparableKeys(
    scope.program,
    scope.evaluate(expr.left),
    scope.evaluate(expr.right),
    expr.left.type,
  );
  return notNull(`!${notDistinct(scope.program, left, right)}`);
}

export function evaluateNullTest({ operand: inner, negated }: ExprOf<'isNull'>, scope: Scope): Operand {
  const { value, isNull } = scope.evaluate(inner);
  const flag = isNull ?? 'false';
  if (!inner.type.fields) return notNull(negated ? `!${flag}` : flag);
  const fields = scope.program.call(allFieldsAre, value, String(!negated));
  return notNull(negated ? `(!${flag} && ${fields})` : `(${flag} || ${fields})`);
}

/**
 * Combines truth values as OR does, or AND. `write` offers each one in turn, and the first that decides
 * the result ends the block.
 */
export function combined(
  scope: Scope,
  deciding: boolean,
  write: (offer: (operand: Operand) => void) => void,
): Operand {
  const { program } = scope;
  const value = program.variable('v', String(!deciding));
  const isNull = program.variable('n', 'false');
  let canBeNull = false;
  program.labelled((done) => {
    write((operand) => {
      canBeNull ||= operand.isNull !== null;
      if (operand.isNull) program.line(`if (${operand.isNull}) ${isNull} = true; else`);
      const decide = `${value} = ${deciding}; ${isNull} = false; ${program.leave(done)}`;
      program.line(`if (${deciding ? '' : '!'}${operand.value}) { ${decide} }`);
    });
  });
  return { value, isNull: canBeNull ? isNull : null };
}

export function evaluateConnective(operands: readonly Expr[], deciding: boolean, scope: Scope): Operand {
  return combined(scope, deciding, (offer) => {
    const cells = Cells.ifWorthIt(operands);
    if (cells) cells.forEach(scope, offer);
    else for (const operand of operands) offer(scope.evaluate(operand));
  });
}

/** Leaves the block unless every condition is true. */
export function requireAll(conditions: readonly Expr[], scope: Scope, otherwise: Label): void {
  const { program } = scope;
  const cells = Cells.ifWorthIt(conditions);
  if (cells) {
    cells.forEach(scope, (value) => program.line(`if (!${isTrue(value)}) ${program.leave(otherwise)}`));
    return;
  }
  for (const condition of conditions) {
    if (condition.kind === 'and') requireAll(condition.operands, scope, otherwise);
    else program.line(`if (!${isTrue(scope.evaluate(condition))}) ${program.leave(otherwise)}`);
  }
}

export function whenAll(conditions: readonly Expr[], scope: Scope, body: () => void): void {
  scope.program.labelled((skip) => {
    requireAll(conditions, scope, skip);
    body();
  });
}

/** Looks a value up in the variable `set`, which holds a `ValueSet` or null. */
export function membership(set: string, subject: Expr, scope: Scope): Operand {
  const key = portableKeyOf(scope.program, scope.evaluate(subject), subject.type);
  return nullable(scope.program.define('v', `${set} === null ? null : ${set}.includes(${orNull(key)})`));
}

function hashedSet({ left, array }: ExprOf<'quantified'>, scope: Scope): string | null {
  const { program } = scope;
  if (array.kind === 'constant')
    return program.constant(ValueSet.of(array.value as SqlArray | null, left.type));
  const isShort = array.kind === 'array' && array.elements.length <= LONGEST_UNHASHED_LIST;
  if (isShort || !isFixedForRun(array)) return null;
  const set = program.perRunVariable('set');
  program.block(`if (${set} === undefined)`, () =>
    program.line(
      `${set} = ${program.call(ValueSet.of, orNull(scope.evaluate(array)), program.constant(left.type))};`,
    ),
  );
  return set;
}

export function evaluateQuantified(expr: ExprOf<'quantified'>, scope: Scope): Operand {
  const { program } = scope;
  const { operator, all, left, array } = expr;
  const elementType = array.type.element ?? left.type;
  const subject = newColumn('subject', left.type, modifierOf(left));
  const withSubject = scope.with([subject], () => pinned(program, scope.evaluate(left)));
  const test = (element: Expr): Expr =>
    typeof operator === 'string'
      ? compare(operator as Comparison, reference(subject), element)
      : { kind: 'call', type: BOOLEAN, callee: operator, args: [reference(subject), element] };

  const constants = array.kind === 'constant' ? (array.value as SqlArray | null)?.elements : undefined;
  if (constants && constants.length <= LONGEST_UNHASHED_LIST) {
    return evaluateConnective(
      constants.map((value) => test({ kind: 'constant', type: elementType, value })),
      !all,
      withSubject,
    );
  }
  const set = operator === (all ? '<>' : '=') ? hashedSet(expr, scope) : null;
  if (set) {
    const found = membership(set, reference(subject), withSubject);
    return all ? { value: `!${found.value}`, isNull: found.isNull } : found;
  }
  const values = pinned(program, scope.evaluate(array));
  const element = newColumn('element', elementType);
  return combined(scope, !all, (offer) => {
    if (values.isNull)
      program.block(`if (${values.isNull})`, () => offer({ value: 'false', isNull: 'true' }));
    const each = program.name('element');
    program.block(`${values.isNull ? 'else ' : ''}for (const ${each} of ${values.value}.elements)`, () => {
      program.line('x.work++;');
      program.frame.fansOut = true;
      offer(withSubject.with([element], () => nullable(each)).evaluate(test(reference(element))));
    });
  });
}
