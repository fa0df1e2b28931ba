/** Calls of functions and operators, and casts. */
import { compileLike, type SqlFunction } from '@minisql/functions';
import type { Expr, ExprOf } from '@minisql/planner/internal';
import { BPCHAR, baseType, FLOAT8, INT2, INT4, INT8, NUMERIC, type SqlType, TEXT } from '@minisql/types';
import { anyNull, boxed, nullable, type Operand, pinned, unscaled } from '../code/operand.js';
import type { Program } from '../code/program.js';
import { scaledOperation } from '../code/scaled-arithmetic.js';
import type { Scope } from '../code/scope.js';

export type CallShape = Readonly<{ callee: SqlFunction; args: readonly Expr[]; spread?: boolean }>;

/** The variable that holds the `Call` for this place. */
export function callSite(program: Program, { callee, args, spread }: CallShape, returnType: SqlType): string {
  const types = args.map(({ type }, index) =>
    spread && index === args.length - 1 ? (type.element ?? type) : type,
  );
  const fields = `argumentTypes: ${program.constant(types)}, returnType: ${program.constant(returnType)}`;
  const caller = callee.oid === undefined ? '' : ', caller: x';
  return program.perRun('call', `{ context: x.context, ${fields}${caller} }`);
}

/** The arguments as the function's code takes them, and the condition under which it is not called. */
export function argumentsFor(
  program: Program,
  { callee, spread }: CallShape,
  operands: readonly Operand[],
): { list: string[]; skip: string | null } {
  const isStrict = callee.strict !== false;
  const fixed = operands.slice(0, callee.parameters.length);
  const rest = operands.slice(fixed.length).map((operand) => boxed(program, operand));
  const list = fixed.map((operand) =>
    isStrict ? unscaled(program, operand).value : boxed(program, operand),
  );
  if (callee.variadic) list.push(spread ? `(${rest[0]}?.elements ?? null)` : `[${rest.join(', ')}]`);
  return { list, skip: isStrict ? anyNull(spread ? operands : fixed) : null };
}

/** Runs code that may throw or have effects, here and once, unless `skip` makes the result null. */
export function computed(program: Program, code: string, skip: string | null, neverNull: boolean): Operand {
  if (!neverNull) return nullable(program.define('v', skip ? `${skip} ? null : ${code}` : code));
  const isNull = skip && program.define('n', skip);
  return { value: program.define('v', isNull ? `${isNull} ? 0 : ${code}` : code), isNull };
}

/** A constant pattern is compiled once, into a test of its own kind: prefix, substring and so on. */
function constantLike({ callee, args }: ExprOf<'call'>, scope: Scope): Operand | null {
  const form = /^(!?)~~(\*?)$/.exec(callee.name);
  const [subject, pattern] = args;
  if (!form || (subject.type !== TEXT && subject.type !== BPCHAR) || pattern.kind !== 'constant') return null;
  // A pattern that ends in its escape character is an error only for the rows that reach it.
  if (typeof pattern.value !== 'string' || pattern.value.endsWith('\\')) return null;
  const { value, isNull } = scope.evaluate(subject);
  return {
    value: `${form[1]}${scope.program.call(compileLike(pattern.value, form[2] === '*'), value)}`,
    isNull,
  };
}

export function applyFunction(call: ExprOf<'call'>, written: readonly Operand[], program: Program): Operand {
  const { callee } = call;
  const isArithmetic = callee.returns === NUMERIC && written.length === 2;
  const scaled = isArithmetic ? scaledOperation(program, callee.name, written[0], written[1]) : null;
  if (scaled) return scaled;

  const operands = callee.inline
    ? written.map((operand) => pinned(program, unscaled(program, operand)))
    : written;
  const { list, skip } = argumentsFor(program, call, operands);
  const code = program.constant(callee.run ?? callee.runWith ?? callee.runTask);
  const passed = callee.run ? list : [callSite(program, call, call.type), ...list];
  const invocation = `${code}(${passed.join(', ')})`;
  if (callee.runTask) return computed(program, program.awaiting(invocation), skip, false);
  if (callee.inline) return computed(program, `(${callee.inline(list, invocation)})`, skip, true);
  return computed(program, invocation, skip, callee.neverNull === true);
}

export function evaluateCall(call: ExprOf<'call'>, scope: Scope): Operand {
  return (
    constantLike(call, scope) ??
    applyFunction(
      call,
      call.args.map((arg) => scope.evaluate(arg)),
      scope.program,
    )
  );
}

export function evaluateCast(
  { operand: inner, type, modifier, convert }: ExprOf<'cast'>,
  scope: Scope,
): Operand {
  const { program } = scope;
  const operand = scope.evaluate(inner);
  if (!convert) return operand;
  const source = baseType(inner.type);
  const isSmall = source === INT2 || source === INT4;
  if (type === NUMERIC && modifier < 0 && (isSmall || source === INT8)) return { ...operand, scale: 0 };
  if (type === FLOAT8 && isSmall) return operand;
  return computed(
    program,
    program.call(convert, unscaled(program, operand).value, 'x.context'),
    operand.isNull,
    true,
  );
}
