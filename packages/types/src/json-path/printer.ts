import { formatJsonNode } from '../json/index.js';
import { Numeric } from '../value.js';
import { isPathPredicate, type JsonPath, type PathExpr, type PathStep } from './ast.js';

/** How tightly each kind of operator binds, from the loosest. */
const Binding = { or: 0, and: 1, comparison: 2, sum: 3, product: 4, sign: 5, operand: 6 } as const;

export function formatJsonPath({ strict, body }: JsonPath): string {
  return (strict ? 'strict ' : '') + formatOperand(body, Binding.operand);
}

function bindingOf(expr: PathExpr): number {
  switch (expr.kind) {
    case 'logical':
      return expr.operator === '||' ? Binding.or : Binding.and;
    case 'comparison':
      return Binding.comparison;
    case 'arithmetic':
      return expr.operator === '+' || expr.operator === '-' ? Binding.sum : Binding.product;
    case 'sign':
      return Binding.sign;
    default:
      return Binding.operand;
  }
}

function formatOperand(expr: PathExpr, outerBinding: number): string {
  const isOperator = bindingOf(expr) < Binding.operand || expr.kind === 'likeRegex';
  return isOperator && bindingOf(expr) <= outerBinding ? `(${formatExpr(expr)})` : formatExpr(expr);
}

function formatExpr(expr: PathExpr): string {
  const operand = (inner: PathExpr): string => formatOperand(inner, bindingOf(expr));
  switch (expr.kind) {
    case '$':
    case '@':
    case 'last':
      return expr.kind;
    case 'literal':
      return formatJsonNode(expr.value);
    case 'variable':
      return `$${JSON.stringify(expr.name)}`;
    case 'access':
      return formatBase(expr.base) + expr.steps.map(formatStep).join('');
    case 'sign':
      return expr.operator + operand(expr.operand);
    case 'arithmetic':
    case 'comparison':
    case 'logical':
      return `${operand(expr.left)} ${expr.operator} ${operand(expr.right)}`;
    case 'not':
      return `!(${formatExpr(expr.operand)})`;
    case 'isUnknown':
      return `(${formatExpr(expr.operand)}) is unknown`;
    case 'exists':
      return `exists (${formatExpr(expr.operand)})`;
    case 'likeRegex': {
      const flags = expr.flags === '' ? '' : ` flag "${expr.flags}"`;
      return `${operand(expr.operand)} like_regex ${JSON.stringify(expr.pattern)}${flags}`;
    }
  }
}

function formatBase(base: PathExpr): string {
  const isNumber = base.kind === 'literal' && base.value instanceof Numeric;
  return isNumber || isPathPredicate(base) ? `(${formatExpr(base)})` : formatOperand(base, Binding.operand);
}

function formatStep(step: PathStep): string {
  switch (step.kind) {
    case '.*':
    case '[*]':
      return step.kind;
    case 'member':
      return `.${JSON.stringify(step.key)}`;
    case 'method':
      return `.${step.name}()`;
    case 'datetime':
      return `.datetime(${step.template === null ? '' : JSON.stringify(step.template)})`;
    case 'filter':
      return `?(${formatExpr(step.condition)})`;
    case 'elements': {
      const ranges = step.subscripts.map(({ from, to }) => (to === null ? [from] : [from, to]));
      return `[${ranges.map((ends) => ends.map(formatExpr).join(' to ')).join(',')}]`;
    }
    case 'descendants': {
      if (step.first === 0 && step.last === Infinity) return '.**';
      const levels = step.first === step.last ? [step.first] : [step.first, step.last];
      return `.**{${levels.map((level) => (level === Infinity ? 'last' : level)).join(' to ')}}`;
    }
  }
}
