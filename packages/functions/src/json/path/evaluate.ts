/** Runs a path. Items are made one by one, so a test for existence stops at the first. */

import { SqlError, SqlState } from '@minisql/errors';
import {
  addNumerics,
  checkElementCount,
  divideNumerics,
  isJsonArray,
  isJsonObject,
  type JsonNode,
  multiplyNumerics,
  Numeric,
  negateNumeric,
  numericRemainder,
  type PathArithmetic,
  type PathExpr,
  type PathPredicate,
  type PathStep,
  type PathSubscript,
  subtractNumerics,
  truncateNumeric,
} from '@minisql/types';
import { asElements } from '../forms.js';
import { anyItem, compareItems, regexTest, type Truth } from './conditions.js';
import { DatetimeItem, type PathItem, readDatetime } from './datetime.js';
import { applyMethod } from './methods.js';
import type { PathScope } from './scope.js';

const MAX_STEPS = 10_000_000;

type Items = Generator<PathItem, void>;

const ARITHMETIC: Readonly<Record<PathArithmetic, (left: Numeric, right: Numeric) => Numeric>> = {
  '+': addNumerics,
  '-': subtractNumerics,
  '*': multiplyNumerics,
  '/': divideNumerics,
  '%': numericRemainder,
};

/** Gives null if the data does not suit the path. A fault of the path itself is still thrown. */
export function orUnknown<Result>(work: () => Result): Result | null {
  try {
    return work();
  } catch (error) {
    const isDataError = error instanceof SqlError && error.code.startsWith('22');
    if (isDataError && error.code !== SqlState.invalidRegularExpression) return null;
    throw error;
  }
}

/** What was found before an error stays in `found`. */
export function collectItems(expr: PathExpr, scope: PathScope, found: PathItem[] = []): PathItem[] {
  for (const item of evaluate(expr, scope)) checkElementCount(found.push(item));
  return found;
}

/** Strict mode looks at everything, since a later item may be an error. */
export function hasItems(expr: PathExpr, scope: PathScope): boolean {
  return scope.lax ? !evaluate(expr, scope).next().done : collectItems(expr, scope).length > 0;
}

function* evaluate(expr: PathExpr, scope: PathScope): Items {
  if (expr.kind === 'access') {
    for (const item of evaluate(expr.base, scope)) yield* follow(expr.steps, 0, item, scope);
  } else if (expr.kind === 'sign') {
    for (const item of operandItems(expr.operand, scope)) yield signed(expr.operator, item);
  } else {
    yield singleItem(expr, scope);
  }
}

function singleItem(expr: Exclude<PathExpr, { kind: 'access' | 'sign' }>, scope: PathScope): PathItem {
  switch (expr.kind) {
    case 'literal':
      return expr.value;
    case '$':
      return scope.root;
    case '@':
      return scope.current;
    case 'last':
      return new Numeric(scope.lastIndex, 0);
    case 'variable': {
      const value = scope.variables === null ? null : scope.variables.get(expr.name);
      if (value !== undefined) return value;
      throw new SqlError(SqlState.undefinedObject, `could not find jsonpath variable "${expr.name}"`);
    }
    case 'arithmetic': {
      const left = operandItems(expr.left, scope);
      const right = operandItems(expr.right, scope);
      return ARITHMETIC[expr.operator](
        onlyNumber(left, 'left', expr.operator),
        onlyNumber(right, 'right', expr.operator),
      );
    }
    default:
      return test(expr, scope);
  }
}

const unwrapped = (item: PathItem): readonly PathItem[] =>
  item instanceof DatetimeItem ? [item] : asElements(item);

function operandItems(expr: PathExpr, scope: PathScope): PathItem[] {
  const items = collectItems(expr, scope);
  return scope.lax ? items.flatMap(unwrapped) : items;
}

function onlyNumber(items: readonly PathItem[], side: string, operator: string): Numeric {
  if (items.length === 1 && items[0] instanceof Numeric) return items[0];
  throw new SqlError(
    SqlState.singletonSqlJsonItemRequired,
    `${side} operand of jsonpath operator ${operator} is not a single numeric value`,
  );
}

function signed(operator: '+' | '-', item: PathItem): Numeric {
  if (item instanceof Numeric) return operator === '-' ? negateNumeric(item) : item;
  throw new SqlError(
    SqlState.sqlJsonNumberNotFound,
    `operand of unary jsonpath operator ${operator} is not a numeric value`,
  );
}

function test(predicate: PathPredicate, scope: PathScope): Truth {
  switch (predicate.kind) {
    case 'logical': {
      const decisive = predicate.operator === '||';
      const left = test(predicate.left, scope);
      if (left === decisive) return left;
      const right = test(predicate.right, scope);
      return right === !decisive ? left : right;
    }
    case 'not': {
      const truth = test(predicate.operand, scope);
      return truth === null ? null : !truth;
    }
    case 'isUnknown':
      return test(predicate.operand, scope) === null;
    case 'exists':
      return orUnknown(() => hasItems(predicate.operand, scope));
    case 'likeRegex':
      return orUnknown(() =>
        anyItem(
          operandItems(predicate.operand, scope),
          scope.lax,
          regexTest(predicate.pattern, predicate.flags),
        ),
      );
    case 'comparison':
      return orUnknown(() => {
        const { operator } = predicate;
        const lefts = operandItems(predicate.left, scope);
        const rights = (operator === 'starts with' ? collectItems : operandItems)(predicate.right, scope);
        return anyItem(lefts, scope.lax, (left) =>
          anyItem(rights, scope.lax, (right) => compareItems(operator, left, right, scope.session)),
        );
      });
  }
}

function countStep({ work }: PathScope): void {
  if (++work.steps <= MAX_STEPS) return;
  throw new SqlError(SqlState.programLimitExceeded, `jsonpath takes more than ${MAX_STEPS} steps`);
}

function* follow(steps: readonly PathStep[], index: number, item: PathItem, scope: PathScope): Items {
  countStep(scope);
  if (index === steps.length) return yield item;
  const step = steps[index];
  const nextScope = step.kind === 'descendants' ? { ...scope, forgiving: true } : scope;
  for (const target of scope.lax && appliesToElements(step) ? unwrapped(item) : [item]) {
    for (const next of applyStep(step, target, scope)) yield* follow(steps, index + 1, next, nextScope);
  }
}

function appliesToElements(step: PathStep): boolean {
  if (step.kind === 'method') return step.name !== 'type' && step.name !== 'size';
  return step.kind === 'member' || step.kind === '.*' || step.kind === 'filter' || step.kind === 'datetime';
}

function mismatch(scope: PathScope, code: string, message: string): [] {
  if (scope.forgiving) return [];
  throw new SqlError(code, message);
}

function applyStep(step: PathStep, item: PathItem, scope: PathScope): Iterable<PathItem> {
  if (step.kind === 'filter') return test(step.condition, { ...scope, current: item }) ? [item] : [];
  if (step.kind === 'datetime') return [readDatetime(item, step.template)];
  if (!(item instanceof DatetimeItem)) return applyJsonStep(step, item, scope);
  if (step.kind === 'method' && step.name === 'type') return [item.type.displayName];
  // To any other step it is a scalar that is neither string nor number, as a boolean is.
  return Array.from(applyJsonStep(step, true, scope), (result) => (result === true ? item : result));
}

function applyJsonStep(
  step: Exclude<PathStep, { kind: 'filter' | 'datetime' }>,
  item: JsonNode,
  scope: PathScope,
): Iterable<PathItem> {
  const needs = (code: string, accessor: string, wanted: string): [] =>
    mismatch(scope, code, `jsonpath ${accessor} accessor can only be applied to an ${wanted}`);
  switch (step.kind) {
    case 'member': {
      if (!isJsonObject(item)) return needs(SqlState.sqlJsonMemberNotFound, 'member', 'object');
      const member = item.get(step.key);
      if (member !== undefined) return [member];
      return mismatch(
        scope,
        SqlState.sqlJsonMemberNotFound,
        `JSON object does not contain key "${step.key}"`,
      );
    }
    case '.*':
      return isJsonObject(item)
        ? item.values()
        : needs(SqlState.sqlJsonObjectNotFound, 'wildcard member', 'object');
    case '[*]':
      return isJsonArray(item) || scope.lax
        ? asElements(item)
        : needs(SqlState.sqlJsonArrayNotFound, 'wildcard array', 'array');
    case 'elements':
      if (!isJsonArray(item) && !scope.lax) return needs(SqlState.sqlJsonArrayNotFound, 'array', 'array');
      return selectElements(asElements(item), step.subscripts, scope);
    case 'descendants':
      return descendants(item, step, 0, []);

    case 'method':
      return applyMethod(step.name, item, scope);
  }
}

function* selectElements(
  array: readonly PathItem[],
  subscripts: readonly PathSubscript[],
  outer: PathScope,
): Items {
  const scope = { ...outer, lastIndex: array.length - 1 };
  for (const { from, to } of subscripts) {
    const first = subscriptValue(from, scope);
    const last = to === null ? first : subscriptValue(to, scope);
    if (first < 0 || first > last || last >= array.length) {
      mismatch(scope, SqlState.invalidSqlJsonSubscript, 'jsonpath array subscript is out of bounds');
    }
    yield* array.slice(Math.max(first, 0), Math.max(last + 1, 0));
  }
}

function subscriptValue(expr: PathExpr, scope: PathScope): number {
  const [item, ...others] = collectItems(expr, scope);
  if (!(item instanceof Numeric) || others.length > 0) {
    throw new SqlError(
      SqlState.invalidSqlJsonSubscript,
      'jsonpath array subscript is not a single numeric value',
    );
  }
  const index = Number(truncateNumeric(item, 0).digits);
  if ((index | 0) === index) return index;
  throw new SqlError(SqlState.invalidSqlJsonSubscript, 'jsonpath array subscript is out of integer range');
}

/** `.**{last}` gives the scalars at every level below the item. */
function descendants(
  item: JsonNode,
  levels: Readonly<{ first: number; last: number }>,
  level: number,
  found: JsonNode[],
): JsonNode[] {
  const isContainer = isJsonArray(item) || isJsonObject(item);
  const wantsLeaves = levels.first === Infinity && levels.last === Infinity;
  if (wantsLeaves ? level > 0 && !isContainer : level >= levels.first) found.push(item);
  if (isContainer && level < levels.last) {
    for (const child of item.values()) descendants(child, levels, level + 1, found);
  }
  return found;
}
