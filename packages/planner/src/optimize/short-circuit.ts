import { allOf, anyOf, constant } from '../plan/build.js';
import type { Expr, ExprOf } from '../plan/expression.js';
import { type ExprMapper, mapValue } from '../plan/map-expression.js';
import { substitute } from '../plan/map-plan.js';

function simplifyConnective(expr: ExprOf<'and'> | ExprOf<'or'>, simplify: ExprMapper): Expr {
  const deciding = expr.kind === 'or';
  const operands: Expr[] = [];
  for (const written of expr.operands) {
    const operand = simplify(written);
    if (operand.kind === 'constant' && operand.value === deciding) return operand;
    if (operand.kind === 'constant' && operand.value !== null) continue;
    for (const part of operand.kind === expr.kind ? operand.operands : [operand]) operands.push(part);
  }
  return expr.kind === 'and' ? allOf(operands) : anyOf(operands);
}

function simplifyCase(expr: ExprOf<'case'>, simplify: ExprMapper): Expr {
  const subject = expr.subject && mapValue(expr.subject, simplify);
  const known = subject?.value.kind === 'constant' ? subject : null;
  const inlined = (part: Expr): Expr | undefined =>
    part.kind === 'column' && part.column === known?.column ? known.value : undefined;
  const branches: { when: Expr; result: Expr }[] = [];
  let otherwise = expr.otherwise;
  for (const branch of expr.branches) {
    const when = simplify(known ? substitute(branch.when, inlined) : branch.when);
    if (when.kind !== 'constant') {
      branches.push({ when, result: simplify(branch.result) });
    } else if (when.value === true) {
      otherwise = branch.result;
      break;
    }
  }
  otherwise = simplify(otherwise);
  return branches.length === 0 ? otherwise : { ...expr, subject, branches, otherwise };
}

function simplifyCoalesce(expr: ExprOf<'coalesce'>, simplify: ExprMapper): Expr {
  const operands: Expr[] = [];
  for (const written of expr.operands) {
    const operand = simplify(written);
    if (operand.kind === 'constant' && operand.value === null) continue;
    operands.push(operand);
    if (operand.kind === 'constant') break;
  }
  return operands.length > 1 ? { ...expr, operands } : (operands[0] ?? constant(expr.type, null));
}

/**
 * Simplifies the nodes that evaluate only some of their operands, or gives null for any other. An operand
 * that a constant rules out is dropped unread, since folding `1/0` there would raise its error.
 */
export function shortCircuit(expr: Expr, simplify: ExprMapper): Expr | null {
  switch (expr.kind) {
    case 'and':
    case 'or':
      return simplifyConnective(expr, simplify);
    case 'case':
      return simplifyCase(expr, simplify);
    case 'coalesce':
      return simplifyCoalesce(expr, simplify);
    default:
      return null;
  }
}
