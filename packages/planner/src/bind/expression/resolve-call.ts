/** Finds the function or operator that a call means, and converts the arguments to its parameters. */
import {
  type Catalog,
  FIRST_USER_OID,
  inputsOfRoutine,
  type ObjectName,
  type Routine,
  searchOrder,
} from '@minisql/catalog';
import { notSupported, type Span, type SqlError, SqlState } from '@minisql/errors';
import type { SqlFunction } from '@minisql/functions';
import { parseExpression } from '@minisql/parser';
import {
  ANY,
  ANYARRAY,
  ANYCOMPATIBLE,
  ANYCOMPATIBLEARRAY,
  baseType,
  type SqlType,
  UNKNOWN,
} from '@minisql/types';
import type { Builtins, Environment } from '../../environment.js';
import { constant } from '../../plan/build.js';
import type { Expr } from '../../plan/expression.js';
import { didYouMean, errorAt, locatedAt, spelled, typeMismatch } from '../errors.js';
import { bind, type Scope } from '../scope.js';
import { coerce } from '../types/coerce.js';
import { requireSameFields } from '../types/common-type.js';
import { bestOverloads, matchesExactly, type Overload } from '../types/overloads.js';
import { chooseTypes, concreteType, isPolymorphic, type TypeChoice } from '../types/polymorphism.js';
import { arrayTypeOf, requireSchema } from '../types/resolve-type.js';
import { missingFeatureOf } from './missing-functions.js';
import { functionOfRoutine } from './routines.js';

export interface CallRequest extends ObjectName {
  readonly args: readonly Expr[];
  /** The names of the last arguments. */
  readonly argumentNames?: readonly string[];
  /** The last argument is marked VARIADIC. */
  readonly spread?: boolean;
  readonly isOperator?: boolean;
  readonly isProcedure?: boolean;
  readonly span: Span | undefined;
}

/** The arguments are in the order of the parameters, with defaults filled in. */
export type ResolvedCall = Readonly<{
  callee: SqlFunction;
  args: readonly Expr[];
  type: SqlType;
  spread: boolean;
  /** How many of the last arguments are defaults. */
  omitted: number;
}>;

interface Option {
  readonly callee: SqlFunction;
  /** The place of its schema on the search path. */
  readonly rank: number;
  /** For each parameter that has one, what binds its default. */
  readonly defaults: readonly (((scope: Scope) => Expr) | undefined)[];
}

/** `positions` says which parameter each argument fills. */
type Placed = Option & Overload & Readonly<{ positions: readonly number[] }>;

function builtinOption(callee: SqlFunction, rank: number): Option {
  const { parameters, defaults = [] } = callee;
  const required = parameters.length - defaults.length;
  const fill = (type: SqlType, index: number) => (): Expr =>
    constant(isPolymorphic(type) ? UNKNOWN : type, defaults[index - required]);
  return {
    callee,
    rank,
    defaults:
      defaults.length === 0
        ? []
        : parameters.map((type, index) => (index < required ? undefined : fill(type, index))),
  };
}

/** CALL gives an argument for each output too. */
function withOutputsPassed(routine: Routine): Routine {
  return {
    ...routine,
    parameters: routine.parameters.map((each) => (each.mode === 'out' ? { ...each, mode: 'inout' } : each)),
  };
}

function optionsNamed(name: CallRequest, { builtins, catalog, searchPath }: Environment): Option[] {
  const isVisible = ({ extension, schema }: SqlFunction): boolean => {
    if (name.isProcedure) return false;
    if (schema !== undefined) return name.schema === schema;
    if (extension === undefined) return name.schema === null || name.schema === 'pg_catalog';
    const installed = catalog.findExtension(extension);
    if (installed === undefined) return false;
    // Stored SQL does not qualify operators, so they are found off the search path too.
    if (name.isOperator && name.schema === null) return true;
    return catalog.schemasFor(name.schema, searchPath).some(({ oid }) => oid === installed.schema);
  };
  const routines = catalog
    .functionsNamed(name, searchPath)
    .filter((routine) => routine.procedure === Boolean(name.isProcedure))
    .map((routine) => (routine.procedure ? withOutputsPassed(routine) : routine));
  const order = routines.length > 0 ? searchOrder(searchPath) : [];
  return [
    ...builtins
      .functionsNamed(name.name)
      .filter(isVisible)
      .map((callee) => builtinOption(callee, order.indexOf('pg_catalog'))),
    ...routines.map((routine) => ({
      callee: functionOfRoutine(routine, catalog),
      rank: order.indexOf(catalog.schemaOf(routine).name),
      defaults: inputsOfRoutine(routine).map(({ default: stored }) =>
        stored ? (scope: Scope) => bind(parseExpression(stored.sql), scope.binder.storedScope()) : undefined,
      ),
    })),
  ];
}

function spreadType(variadic: SqlType): SqlType {
  if (variadic === ANY) return ANY;
  if (!isPolymorphic(variadic)) return arrayTypeOf(variadic);
  return variadic === ANYCOMPATIBLE ? ANYCOMPATIBLEARRAY : ANYARRAY;
}

function place(option: Option, { args, argumentNames = [], spread }: CallRequest): Placed | null {
  const { parameters, variadic, parameterNames } = option.callee;
  const positional = args.length - argumentNames.length;
  const positions = args.map((_, index) =>
    index < positional ? index : (parameterNames?.indexOf(argumentNames[index - positional]) ?? -1),
  );
  if (positions.some((position, index) => index >= positional && position < positional)) return null;
  const needsMore = args.length <= parameters.length && !option.defaults[parameters.length];
  if (variadic ? needsMore : args.length > parameters.length) return null;
  if (variadic && spread && args.length !== parameters.length + 1) return null;
  if (variadic && !spread && argumentNames.length > 0) return null;
  if (parameters.some((_, position) => !positions.includes(position) && !option.defaults[position]))
    return null;
  const rest = variadic && spread ? spreadType(variadic) : variadic;
  return {
    callee: option.callee,
    rank: option.rank,
    defaults: option.defaults,
    positions,
    parameters: positions.map((position) => parameters[position] ?? rest),
  };
}

function unresolved(request: CallRequest, isAmbiguous: boolean, environment: Environment): SqlError {
  const types = request.args.map((arg) => arg.type.displayName);
  const what = request.isOperator ? 'operator' : request.isProcedure ? 'procedure' : 'function';
  const signature = request.isOperator
    ? [...types.slice(0, -1), request.name, types.at(-1)].join(' ')
    : `${spelled(request)}(${types.join(', ')})`;
  const verdict = isAmbiguous ? 'is not unique' : 'does not exist';
  const message = request.isOperator
    ? `operator ${verdict}: ${signature}`
    : `${what} ${signature} ${verdict}`;
  const advice = 'You might need to add explicit type casts.';
  if (isAmbiguous) {
    return errorAt(
      SqlState.ambiguousFunction,
      message,
      request.span,
      `Could not choose a best candidate ${what}. ${advice}`,
    );
  }
  requireSchema(request.schema, request.span, environment);
  if (choose({ ...request, isProcedure: !request.isProcedure }, environment).length > 0) {
    const [kind, hint] = request.isProcedure
      ? ['not a', 'To call a function, use SELECT.']
      : ['a', 'To call a procedure, use CALL.'];
    return errorAt(SqlState.wrongObjectType, `${signature} is ${kind} procedure`, request.span, hint);
  }
  const feature = missingFeatureOf(request.name);
  if (feature && environment.builtins.functionsNamed(request.name).length === 0) {
    return notSupported(`${what} ${request.name} (${feature})`, request.span);
  }
  const spelling = request.isOperator
    ? undefined
    : didYouMean(request.name, environment.builtins.functionNames());
  const hint = spelling ?? `No ${what} matches the given name and argument types. ${advice}`;
  return errorAt(SqlState.undefinedFunction, message, request.span, hint);
}

/** Of overloads that take the same types, the first on the path wins, and a fixed list beats a variadic one. */
function withoutShadowed(overloads: readonly Placed[]): Placed[] {
  const beats = (one: Placed, other: Placed): boolean =>
    one.rank === other.rank
      ? !one.callee.variadic && other.callee.variadic !== undefined
      : one.rank < other.rank;
  return overloads.filter(
    (each) => !overloads.some((other) => matchesExactly(other, each.parameters) && beats(other, each)),
  );
}

function choose(request: CallRequest, environment: Environment): readonly Placed[] {
  const overloads = optionsNamed(request, environment).flatMap((option) => place(option, request) ?? []);
  const types = request.args.map((arg) => arg.type);
  // Beside a typed operand, an untyped one is first taken to be of the same type.
  const known = request.isOperator && types.length === 2 ? types.find((type) => type !== UNKNOWN) : undefined;
  const assumed = known ? types.map((type) => baseType(type === UNKNOWN ? known : type)) : types;
  const exact = overloads.filter((overload) => matchesExactly(overload, assumed));
  return withoutShadowed(exact.length > 0 ? exact : bestOverloads(overloads, types));
}

/** What built-in operators were found to mean, by their operands' types. Most of an expression is operators. */
const knownOperators = new WeakMap<Catalog | Builtins, Map<string, readonly Placed[]>>();

/** Whether the answer is the same under every catalog, of which a migration has a new one for each statement. */
function isUniversal({ name, args }: CallRequest, { builtins, catalog }: Environment): boolean {
  if (args.some(({ type }) => type.oid >= FIRST_USER_OID) || catalog.named(name).length > 0) return false;
  return builtins
    .functionsNamed(name)
    .every(({ extension }) => !extension || !catalog.findExtension(extension));
}

function knownUnder(owner: Catalog | Builtins): Map<string, readonly Placed[]> {
  const known = knownOperators.get(owner) ?? new Map<string, readonly Placed[]>();
  if (known.size === 0) knownOperators.set(owner, known);
  return known;
}

function chooseOperator(request: CallRequest, environment: Environment): readonly Placed[] {
  const known = knownUnder(environment.catalog);
  const key = `${request.schema} ${request.name} ${request.args.map((arg) => arg.type.oid)}`;
  const found = known.get(key);
  if (found) return found;
  const shared = isUniversal(request, environment) ? knownUnder(environment.builtins) : known;
  const best = shared.get(key) ?? choose(request, environment);
  if (best.length === 1) for (const each of [known, shared]) each.set(key, best);
  return best;
}

function convertArgument(arg: Expr, declared: SqlType, choice: TypeChoice, scope: Scope): Expr {
  if (declared !== ANY) {
    const type = locatedAt(arg.span, () => concreteType(declared, choice));
    requireSameFields(type, arg.type, arg.span);
    return coerce(arg, type, 'implicit', scope);
  }
  return arg;
}

function complete(placed: Placed, request: CallRequest, scope: Scope): ResolvedCall {
  const { callee, positions } = placed;
  const defaultsRest = callee.variadic !== undefined && request.args.length <= callee.parameters.length;
  const slots = Array.from(
    { length: Math.max(callee.parameters.length, request.args.length) },
    (_, position) => {
      const index = positions.indexOf(position);
      if (index >= 0) return { arg: request.args[index], declared: placed.parameters[index] };
      return { arg: placed.defaults[position]?.(scope) as Expr, declared: callee.parameters[position] };
    },
  );
  if (callee.variadic && defaultsRest) {
    slots.push({
      arg: placed.defaults[slots.length]?.(scope) as Expr,
      declared: spreadType(callee.variadic),
    });
  }
  const choice = chooseTypes(
    slots.map(({ declared }) => declared),
    slots.map(({ arg }) => arg.type),
  );
  if (!choice) throw typeMismatch('arguments of polymorphic types are not all alike', request.span);
  const args = slots.map(({ arg, declared }) => convertArgument(arg, declared, choice, scope));
  const spread = defaultsRest || (request.spread === true && callee.variadic !== undefined);
  if (spread && !args.at(-1)?.type.element)
    throw typeMismatch('VARIADIC argument must be an array', args.at(-1)?.span);
  const omitted = slots.length - 1 - Math.max(-1, ...positions);
  return {
    callee,
    args,
    spread,
    omitted,
    type: locatedAt(request.span, () => concreteType(callee.returns, choice)),
  };
}

/** Gives null if no function fits. */
export function tryResolveCall(request: CallRequest, scope: Scope): ResolvedCall | null {
  const { environment } = scope.binder;
  const best = (request.isOperator ? chooseOperator : choose)(request, environment);
  if (best.length > 1) throw unresolved(request, true, environment);
  return best.length === 0 ? null : complete(best[0], request, scope);
}

export function resolveCall(request: CallRequest, scope: Scope): ResolvedCall {
  const resolved = tryResolveCall(request, scope);
  if (!resolved) throw unresolved(request, false, scope.binder.environment);
  return resolved;
}

export function scalarCall(
  { callee, args, type, spread, omitted }: ResolvedCall,
  span: Span | undefined,
): Expr {
  if (callee.kind !== 'scalar')
    throw errorAt(SqlState.wrongObjectType, `${callee.name} is not a plain function`, span);
  return { kind: 'call', type, span, callee, args, spread, omitted };
}

/** A call of a built-in scalar function that the binder makes up itself. */
export function builtinCall(name: string, args: readonly Expr[], span: Span | undefined, scope: Scope): Expr {
  return scalarCall(resolveCall({ schema: 'pg_catalog', name, args, span }, scope), span);
}
