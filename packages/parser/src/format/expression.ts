/** Prints expressions with only the parentheses that precedence asks for. */
import { quoteIdentifier, quoteLiteral } from '@minisql/lexer';
import type {
  CaseBranch,
  Expr,
  FrameBound,
  FunctionCall,
  SortKey,
  Subscript,
  WindowFrame,
  WindowSpec,
} from '../ast/index.js';
import { operatorPrecedence, Precedence } from '../syntax/precedence.js';
import { dotted, type Formats, named, type Printer, upper, words } from './printer.js';

const NORMAL_FORM = /^NFK?[CD]$/;
const TRIM_SIDES: Readonly<Record<string, string>> = { btrim: 'BOTH', ltrim: 'LEADING', rtrim: 'TRAILING' };
const POSTFIX_CALLS: readonly string[] = ['timezone', 'is_normalized', 'overlaps'];

const isSign = (operator: string): boolean => operator === '-' || operator === '+';

/** Operators that are words count as loose, so that they are in parentheses wherever only symbols may stand. */
function precedenceOf(expression: Expr): number {
  switch (expression.kind) {
    case 'logical':
      return Precedence[expression.operator];
    case 'not':
      return Precedence.not;
    case 'is':
    case 'isDistinct':
    case 'collate':
    case 'quantifiedArray':
    case 'quantifiedQuery':
    case 'between':
    case 'like':
    case 'inList':
      return Precedence.is;
    case 'call':
      return expression.sqlSyntax && POSTFIX_CALLS.includes(expression.name)
        ? Precedence.is
        : Precedence.primary;
    case 'binary':
      return operatorPrecedence(expression.operator);
    case 'unary':
      return isSign(expression.operator) ? Precedence.sign : Precedence.other;
    case 'number':
      return expression.text.startsWith('-') ? Precedence.sign : Precedence.primary;
    case 'cast':
      return Precedence.cast;
    default:
      return Precedence.primary;
  }
}

/** Prints an expression where only those that bind tighter than `floor` may stand bare. */
export function above(printer: Printer, expression: Expr, floor: number): string {
  const text = printer.node(expression);
  return precedenceOf(expression) > floor ? text : `(${text})`;
}

/** For places that take no AND, IS, IN and the like. */
export const restricted = (printer: Printer, expression: Expr): string =>
  above(printer, expression, Precedence.membership);

function formatSyntaxCall({ name, args }: FunctionCall, printer: Printer): string | null {
  const [first, second] = args;
  const separated = (...separators: string[]): string =>
    `${upper(name)}(${args.map((argument, index) => words(separators[index], printer.node(argument))).join(' ')})`;
  const form = second?.kind === 'string' && NORMAL_FORM.test(second.value) ? second.value : null;
  switch (name) {
    case 'extract':
      if (first.kind !== 'string') return null;
      return `EXTRACT(${quoteIdentifier(first.value)} FROM ${printer.node(second)})`;
    case 'position':
      return `POSITION(${restricted(printer, second)} IN ${restricted(printer, first)})`;
    case 'substring':
      return separated('', 'FROM', 'FOR');
    case 'overlay':
      return separated('', 'PLACING', 'FROM', 'FOR');
    case 'btrim':
    case 'ltrim':
    case 'rtrim':
      if (args.length !== 2) return `TRIM(${TRIM_SIDES[name]} FROM ${printer.list(args)})`;
      return `TRIM(${TRIM_SIDES[name]} ${printer.node(second)} FROM ${printer.node(first)})`;
    case 'timezone':
      return `${above(printer, second, Precedence.collate)} AT TIME ZONE ${above(printer, first, Precedence.collate)}`;
    case 'overlaps':
      return `(${printer.list(args.slice(0, 2))}) OVERLAPS (${printer.list(args.slice(2))})`;
    case 'normalize':
      return `NORMALIZE(${printer.node(first)}${form === null ? '' : `, ${form}`})`;
    case 'is_normalized':
      return words(restricted(printer, first), 'IS', form, 'NORMALIZED');
    case 'pg_collation_for':
      return `COLLATION FOR (${printer.node(first)})`;
    default:
      return null;
  }
}

/** Keywords that need no quotes before an argument list. */
const CALLABLE_KEYWORDS: readonly string[] = ['left', 'right', 'current_schema'];
/** Words that need none elsewhere, but would start other syntax there. */
const AMBIGUOUS_CALLS: readonly string[] = ['operator', 'rollup', 'cube'];

function functionName({ schema, name }: FunctionCall): string {
  if (schema === null && CALLABLE_KEYWORDS.includes(name)) return name;
  return schema === null && AMBIGUOUS_CALLS.includes(name) ? `"${name}"` : dotted([schema, name]);
}

function formatCall(call: FunctionCall, printer: Printer): string {
  const special = call.sqlSyntax ? formatSyntaxCall(call, printer) : null;
  if (special !== null) return special;
  const firstNamed = call.args.length - call.argumentNames.length;
  const args = call.args.map((argument, index) =>
    words(
      call.variadic && index === call.args.length - 1 && 'VARIADIC',
      index >= firstNamed && `${quoteIdentifier(call.argumentNames[index - firstNamed])} =>`,
      printer.node(argument),
    ),
  );
  const orderBy = printer.clause('ORDER BY', call.orderBy);
  const inside = words(
    call.star && '*',
    call.distinct && 'DISTINCT',
    args.join(', '),
    !call.withinGroup && orderBy,
  );
  return words(
    `${functionName(call)}(${inside})`,
    call.withinGroup && `WITHIN GROUP (${orderBy})`,
    call.filter && `FILTER (WHERE ${printer.node(call.filter)})`,
    typeof call.over === 'string' ? named('OVER', call.over) : printer.clause('OVER', call.over),
  );
}

/** What a subscript or a field name is taken from. */
function base(printer: Printer, operand: Expr, bareKinds: readonly Expr['kind'][]): string {
  const bare = bareKinds.includes(operand.kind) && !(operand.kind === 'field' && operand.name === null);
  return bare ? printer.node(operand) : `(${printer.node(operand)})`;
}

function formatUnary(operator: string, operand: Expr, printer: Printer): string {
  const text = above(printer, operand, Precedence.sign);
  if (isSign(operator)) return /^[\w"'($]/.test(text) ? operator + text : `${operator} ${text}`;
  return `${operatorPrecedence(operator) === Precedence.other ? operator : `OPERATOR(${operator})`} ${text}`;
}

const WINDOW_WORDS: readonly (string | null)[] = ['partition', 'rows', 'range', 'groups'];

export const EXPRESSION_FORMATS: Formats<
  Expr | CaseBranch | Subscript | SortKey | WindowSpec | WindowFrame | FrameBound
> = {
  number: ({ text }) => text,
  string: ({ value }) => quoteLiteral(value),
  bitString: ({ value }) => `${upper(value[0])}'${value.slice(1).replaceAll("'", "''")}'`,
  boolean: ({ value }) => (value ? 'TRUE' : 'FALSE'),
  null: () => 'NULL',
  default: () => 'DEFAULT',
  parameter: ({ number }) => `$${number}`,
  column: ({ qualifiers, name }) => dotted([...qualifiers, name]),
  star: ({ qualifiers }) => (qualifiers.length === 0 ? '*' : `${dotted(qualifiers)}.*`),
  field: ({ operand, name }, printer) =>
    `${base(printer, operand, ['field', 'subscript', 'parameter'])}.${name === null ? '*' : quoteIdentifier(name)}`,
  subscript: ({ operand, subscripts }, printer) =>
    base(printer, operand, ['field', 'column', 'parameter']) + printer.list(subscripts, ''),
  index: ({ slice, lower, upper: last }, printer) =>
    `[${printer.clause('', lower)}${slice ? ':' : ''}${printer.clause('', last)}]`,
  unary: ({ operator, operand }, printer) => formatUnary(operator, operand, printer),
  binary: ({ operator, left, right }, printer) => {
    const precedence = operatorPrecedence(operator);
    const leftFloor = precedence === Precedence.comparison ? precedence : precedence - 1;
    return `${above(printer, left, leftFloor)} ${operator} ${above(printer, right, precedence)}`;
  },
  logical: ({ operator, operands }, printer) =>
    printer.flowed(() =>
      operands.map((operand, index) =>
        words(index > 0 && upper(operator), above(printer, operand, Precedence[operator])),
      ),
    ),
  not: ({ operand }, printer) => {
    if (operand.kind !== 'quantifiedQuery' || operand.operator !== '=' || operand.quantifier !== 'any') {
      return `NOT ${above(printer, operand, Precedence.and)}`;
    }
    return `${restricted(printer, operand.left)} NOT IN ${printer.block([operand.query])}`;
  },
  is: ({ operand, test, negated }, printer) =>
    words(restricted(printer, operand), 'IS', negated && 'NOT', upper(test)),
  isDistinct: ({ left, right, negated }, printer) =>
    words(restricted(printer, left), 'IS', negated && 'NOT', 'DISTINCT FROM', restricted(printer, right)),
  between: ({ operand, low, high, negated, symmetric }, printer) =>
    words(
      restricted(printer, operand),
      negated && 'NOT',
      'BETWEEN',
      symmetric && 'SYMMETRIC',
      restricted(printer, low),
      'AND',
      restricted(printer, high),
    ),
  like: (like, printer) =>
    words(
      restricted(printer, like.operand),
      like.negated && 'NOT',
      like.operator === 'similar' ? 'SIMILAR TO' : upper(like.operator),
      restricted(printer, like.pattern),
      like.escape && `ESCAPE ${restricted(printer, like.escape)}`,
    ),
  inList: ({ operand, list, negated }, printer) =>
    words(restricted(printer, operand), negated && 'NOT', printer.group('IN', list)),
  quantifiedArray: ({ operator, quantifier, left, array }, printer) =>
    `${above(printer, left, operatorPrecedence(operator))} ${operator} ${upper(quantifier)} (${printer.node(array)})`,
  quantifiedQuery: ({ operator, quantifier, left, query }, printer) => {
    const test = operator === '=' && quantifier === 'any' ? 'IN' : `${operator} ${upper(quantifier)}`;
    return `${above(printer, left, operatorPrecedence(operator))} ${test} ${printer.block([query])}`;
  },
  subquery: ({ form, query }, printer) => words(form !== 'scalar' && upper(form), printer.block([query])),
  case: ({ operand, branches, otherwise }, printer) =>
    printer.flowed(
      () => [
        words('CASE', printer.clause('', operand)),
        ...branches.map((branch) => printer.node(branch)),
        ...(otherwise === null ? [] : [printer.clause('ELSE', otherwise)]),
      ],
      'END',
    ),
  when: ({ condition, result }, printer) => `WHEN ${printer.node(condition)} THEN ${printer.node(result)}`,
  cast: ({ operand, type }, printer) => `${above(printer, operand, Precedence.sign)}::${printer.node(type)}`,
  collate: ({ operand, collation }, printer) =>
    `${above(printer, operand, Precedence.collate)} COLLATE ${printer.node(collation)}`,
  call: formatCall,
  specialCall: ({ name, args }, printer) => `${upper(name)}(${printer.list(args)})`,
  valueFunction: ({ name, precision }) => upper(name) + (precision === null ? '' : `(${precision})`),
  array: ({ elements }, printer) => `ARRAY[${printer.list(elements)}]`,
  row: ({ fields, explicit }, printer) => `${explicit ? 'ROW' : ''}(${printer.list(fields)})`,
  currentOf: ({ cursor }) => named('CURRENT OF', cursor),
  sortKey: ({ expression, direction, nulls }, printer) =>
    words(printer.node(expression), upper(direction), nulls && `NULLS ${upper(nulls)}`),
  window: (window, printer) => {
    const inside = words(
      WINDOW_WORDS.includes(window.base) ? `"${window.base}"` : named('', window.base),
      printer.clause('PARTITION BY', window.partitionBy),
      printer.clause('ORDER BY', window.orderBy),
      printer.clause('', window.frame),
    );
    return `(${inside})`;
  },
  frame: ({ unit, start, end, exclude }, printer) =>
    words(
      upper(unit),
      'BETWEEN',
      printer.node(start),
      'AND',
      printer.node(end),
      exclude && `EXCLUDE ${upper(exclude)}`,
    ),
  frameBound: ({ type, offset }, printer) => words(offset && restricted(printer, offset), upper(type)),
};
