/** A call in the syntax `name(…)`, whatever kind of function it turns out to be. */

import { notSupported, type SqlError, SqlState } from '@minisql/errors';
import type { SetFunction } from '@minisql/functions';
import type * as ast from '@minisql/parser';
import { baseType } from '@minisql/types';
import { newColumn, reference } from '../../plan/build.js';
import { sameExprs } from '../../plan/equality.js';
import type { Expr } from '../../plan/expression.js';
import { errorAt, refusal, syntaxError } from '../errors.js';
import { bind, type Scope } from '../scope.js';
import { admitted, tryCoerce } from '../types/coerce.js';
import { bindAggregate } from './aggregates.js';
import { fieldAt } from './names.js';
import {
  type CallRequest,
  type ResolvedCall,
  resolveCall,
  scalarCall,
  tryResolveCall,
} from './resolve-call.js';
import { bindWindowCall } from './windows.js';

const MOST_ARGUMENTS = 100;

const wrongKind = (message: string, node: ast.FunctionCall): SqlError =>
  errorAt(SqlState.wrongObjectType, message, node.span);

function requestOf(node: ast.FunctionCall, scope: Scope): CallRequest {
  const { name, argumentNames, span } = node;
  if (node.args.length > MOST_ARGUMENTS) {
    throw errorAt(
      SqlState.tooManyArguments,
      `cannot pass more than ${MOST_ARGUMENTS} arguments to a function`,
      span,
    );
  }
  const repeated = argumentNames.find((each, index) => argumentNames.indexOf(each) < index);
  if (repeated) throw syntaxError(`argument name "${repeated}" used more than once`, span);
  const sorted = node.withinGroup ? node.orderBy.map(({ expression }) => expression) : [];
  const args = [...node.args, ...sorted].map((arg) => bind(arg, scope));
  return {
    schema: node.sqlSyntax ? 'pg_catalog' : node.schema,
    name,
    args,
    argumentNames,
    spread: node.variadic,
    span,
  };
}

/** `date(x)` is a cast, unless a function of that name fits. */
function asCast(request: CallRequest, scope: Scope): Expr | null {
  const { catalog, searchPath } = scope.binder.environment;
  const type = request.args.length === 1 ? catalog.findType(request, searchPath) : undefined;
  if (!type || type.fields || (request.args[0].type.fields && type.category === 'S')) return null;
  return tryCoerce(request.args[0], type, 'explicit', scope);
}

/** `f(x)` means `x.f` where there is no such function. */
function asField({ schema, name, args, span }: CallRequest): Expr | null {
  const fields = schema === null && args.length === 1 ? baseType(args[0].type).fields : undefined;
  const index = fields?.findIndex((field) => field.name === name) ?? -1;
  return index < 0 ? null : fieldAt(args[0], index, span);
}

/** Gives the function that is meant, or the expression that the call stands for if it is a cast. */
export function resolveWrittenCall(node: ast.FunctionCall, scope: Scope): ResolvedCall | Expr {
  const request = requestOf(node, scope);
  const resolved =
    tryResolveCall(request, scope) ??
    asCast(request, scope) ??
    asField(request) ??
    resolveCall(request, scope);
  if (!('kind' in resolved)) scope.binder.environment.observer?.call?.(node, resolved.callee);
  return resolved;
}

export function resolveProcedureCall(node: ast.FunctionCall, scope: Scope): ResolvedCall {
  refuseAggregateSyntax(node);
  return resolveCall({ ...requestOf(node, scope), isProcedure: true }, scope);
}

export function refuseAggregateSyntax(node: ast.FunctionCall): void {
  const { name } = node;
  if (node.over !== null)
    throw wrongKind(`OVER specified, but ${name} is not a window function nor an aggregate function`, node);
  const decorations: [boolean, string][] = [
    [node.star, `${name}(*)`],
    [node.distinct, 'DISTINCT'],
    [node.withinGroup, 'WITHIN GROUP'],
    [node.orderBy.length > 0, 'ORDER BY'],
    [node.filter !== null, 'FILTER'],
  ];
  const decoration = decorations.find(([isPresent]) => isPresent);
  if (decoration)
    throw wrongKind(`${decoration[1]} specified, but ${name} is not an aggregate function`, node);
}

function bindSetCall(
  node: ast.FunctionCall,
  callee: SetFunction,
  { args, type, spread }: ResolvedCall,
  scope: Scope,
): Expr {
  const { level, allows, clause } = scope;
  if (!level || !allows?.includes('set'))
    throw refusal(`set-returning functions are not allowed in ${clause}`, node.span);
  const isTwin = (other: (typeof level.sets)[number]): boolean =>
    other.callee === callee && sameExprs(other.args, args);
  const twin = callee.volatility === 'volatile' ? undefined : level.sets.find(isTwin);
  const column = twin?.column ?? newColumn(node.name, type);
  if (!twin) level.sets.push({ column, callee, args, spread, returnType: type });
  return { ...reference(column), span: node.span };
}

export function bindResolvedCall(node: ast.FunctionCall, resolved: ResolvedCall, scope: Scope): Expr {
  const { callee } = resolved;
  const { name, over } = node;
  if (callee.kind === 'scalar' || callee.kind === 'set') {
    refuseAggregateSyntax(node);
    if (callee.kind === 'set') return admitted(bindSetCall(node, callee, resolved, scope), callee, scope);
    const call = scalarCall(resolved, node.span);
    return node.sqlSyntax && call.kind === 'call'
      ? { ...call, sqlSyntax: true }
      : admitted(call, callee, scope);
  }
  if (resolved.spread) throw notSupported('VARIADIC in an aggregate call', node.span);
  if (callee.kind === 'orderedSet') {
    if (!node.withinGroup)
      throw wrongKind(`WITHIN GROUP is required for ordered-set aggregate ${name}`, node);
    if (over !== null) throw refusal(`OVER is not supported for ordered-set aggregate ${name}`, node.span);
    return bindAggregate(node, callee, resolved, scope);
  }
  if (node.withinGroup)
    throw wrongKind(`${name} is not an ordered-set aggregate, so it cannot have WITHIN GROUP`, node);
  if (callee.kind === 'aggregate' && node.args.length === 0 && !node.star) {
    throw wrongKind(`${name}(*) must be used to call a parameterless aggregate function`, node);
  }
  if (over !== null) return bindWindowCall(node, over, callee, resolved, scope);
  if (callee.kind === 'window') throw wrongKind(`window function ${name} requires an OVER clause`, node);
  return bindAggregate(node, callee, resolved, scope);
}

export function bindCall(node: ast.FunctionCall, scope: Scope): Expr {
  const resolved = resolveWrittenCall(node, scope);
  return 'kind' in resolved ? resolved : bindResolvedCall(node, resolved, scope);
}
