/** Gives an expression another type: reads a literal as it, settles a parameter's, or adds a cast. */

import { type Domain, FIRST_USER_OID } from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import type { Signature } from '@minisql/functions';
import { parseExpression } from '@minisql/parser';
import {
  arrayOf,
  BOOLEAN,
  baseType,
  type CastContext,
  NO_MODIFIER,
  RECORD,
  type SqlType,
  TEXT,
  UNKNOWN,
} from '@minisql/types';
import { modifierOf, newColumn, reference } from '../../plan/build.js';
import type { Column, Expr, ExprOf } from '../../plan/expression.js';
import { errorAt, locatedAt, typeMismatch } from '../errors.js';
import { bind, type Scope } from '../scope.js';
import { findRoute } from './conversion.js';
import { innerDomainTest } from './inner-domains.js';

export const isUntyped = (expr: Expr): boolean => expr.type === UNKNOWN;

function readLiteral(literal: ExprOf<'constant'>, type: SqlType, modifier: number, { binder }: Scope): Expr {
  const text = literal.value as string | null;
  if (text === null) return { ...literal, type };
  const value = locatedAt(literal.span, () => type.parse(text, binder.literalContext, modifier));
  binder.environment.observer?.literal?.(literal.span, type, value);
  return { ...literal, type, value };
}

function settleParameter(parameter: ExprOf<'parameter'>, type: SqlType, { binder }: Scope): Expr {
  const settled = binder.parameterTypes[parameter.index] ?? type;
  if (settled.oid !== type.oid) {
    throw new SqlError(
      SqlState.ambiguousParameter,
      `inconsistent types deduced for parameter $${parameter.index + 1}`,
      { span: parameter.span, detail: `${settled.displayName} versus ${type.displayName}` },
    );
  }
  binder.untypedParameters.delete(parameter.span?.start ?? -1);
  binder.parameterTypes[parameter.index] = settled;
  return { ...parameter, type: settled };
}

function typed(expr: Expr, type: SqlType, modifier: number, scope: Scope): Expr {
  if (!isUntyped(expr) || type === UNKNOWN) return expr;
  if (expr.kind === 'constant') return readLiteral(expr, type, modifier, scope);
  return expr.kind === 'parameter' ? settleParameter(expr, type, scope) : expr;
}

function domainDefinition(type: SqlType, { binder }: Scope): Domain | undefined {
  const owner = type.base && binder.environment.catalog.typeOwner(type.oid);
  return owner?.kind === 'domain' ? owner : undefined;
}

function bindOverValue(sql: string, subject: Column, { binder }: Scope): Expr {
  const value = { qualifier: null, name: 'value', value: reference(subject), origin: null };
  return bind(parseExpression(sql), { ...binder.storedScope(), items: [{ name: null, columns: [value] }] });
}

function intoDomain(
  expr: Expr,
  target: SqlType,
  domain: Domain,
  context: CastContext,
  scope: Scope,
): Expr | null {
  const base = scope.binder.environment.catalog.type(domain.base);
  const operand = tryCoerce(expr, base, context, scope, domain.modifier);
  if (!operand) return null;
  const subject = newColumn('value', base, domain.modifier);
  const checks = domain.checks.map(({ name, condition }) => ({
    name,
    condition: bindOverValue(condition.sql, subject, scope),
  }));
  const implicit = context !== 'explicit';
  return {
    kind: 'domain',
    type: target,
    span: expr.span,
    operand,
    subject,
    notNull: domain.notNull,
    checks,
    implicit,
  };
}

/** Holds a converted array or record to the constraints of the domains inside it. */
function withInnerChecks(operand: Expr, type: SqlType, context: CastContext, scope: Scope): Expr {
  const sql = innerDomainTest('value', type, scope.binder.environment.catalog);
  if (sql === null && operand.type.oid === type.oid) return operand;
  const subject = newColumn('value', type, NO_MODIFIER);
  const checks = sql === null ? [] : [{ name: type.name, condition: bindOverValue(sql, subject, scope) }];
  const implicit = context !== 'explicit';
  return { kind: 'domain', type, span: operand.span, operand, subject, notNull: false, checks, implicit };
}

/** A function's result, checked if the function does not know about domains. */
export function admitted(result: Expr, { skipsDomainChecks }: Signature, scope: Scope): Expr {
  return skipsDomainChecks ? withInnerChecks(result, result.type, 'implicit', scope) : result;
}

function intoComposite(row: ExprOf<'row'>, target: SqlType, context: CastContext, scope: Scope): Expr | null {
  if (target.fields?.length !== row.fields.length) return null;
  const fieldContext = context === 'explicit' ? context : 'assignment';
  const fields = target.fields.map(({ type, modifier }, index) =>
    tryCoerce(row.fields[index], type, fieldContext, scope, modifier),
  );
  return fields.every((field) => field !== null) ? { ...row, type: target, fields } : null;
}

/** Gives null if the types do not convert in this context. */
export function tryCoerce(
  written: Expr,
  target: SqlType,
  context: CastContext,
  scope: Scope,
  modifier: number = NO_MODIFIER,
): Expr | null {
  if (written.type.oid === target.oid && (modifier < 0 || modifier === modifierOf(written))) return written;
  const domain = domainDefinition(target, scope);
  if (domain) return intoDomain(written, target, domain, context, scope);
  const elementDomain = target.element && domainDefinition(target.element, scope);
  const base = elementDomain && scope.binder.environment.catalog.type(elementDomain.base);
  if (base && base.arrayOid !== 0) {
    const operand = tryCoerce(written, arrayOf(base), context, scope, elementDomain.modifier);
    return operand && withInnerChecks(operand, target, context, scope);
  }
  if (written.kind === 'row' && target.fields && target.oid !== RECORD.oid)
    return intoComposite(written, target, context, scope);
  const converted = convert(written, target, context, scope, modifier);
  const mayHoldDomains = converted !== null && target.oid >= FIRST_USER_OID;
  return mayHoldDomains ? withInnerChecks(converted, target, context, scope) : converted;
}

function convert(
  written: Expr,
  target: SqlType,
  context: CastContext,
  scope: Scope,
  modifier: number,
): Expr | null {
  const operand = typed(written, baseType(target), modifier, scope);
  if (operand.type.oid === target.oid && modifier < 0) return operand;
  const route = findRoute(operand.type, target, context, modifier);
  if (!route) return null;
  if (target.oid === RECORD.oid) return operand;
  return {
    kind: 'cast',
    type: target,
    span: operand.span,
    operand,
    modifier,
    ...route,
    implicit: context !== 'explicit',
  };
}

export function coerce(
  expr: Expr,
  target: SqlType,
  context: CastContext,
  scope: Scope,
  modifier?: number,
): Expr {
  const coerced = tryCoerce(expr, target, context, scope, modifier);
  if (coerced) return coerced;
  throw errorAt(
    SqlState.cannotCoerce,
    `cannot cast type ${expr.type.displayName} to ${target.displayName}`,
    expr.span,
  );
}

/** Converts the argument of a clause or construct that takes only one type. */
export function coerceArgument(expr: Expr, target: SqlType, construct: string, scope: Scope): Expr {
  const coerced = tryCoerce(expr, target, 'assignment', scope);
  if (coerced) return coerced;
  throw typeMismatch(
    `argument of ${construct} must be type ${target.displayName}, not type ${expr.type.displayName}`,
    expr.span,
  );
}

export const asCondition = (expr: Expr, construct: string, scope: Scope): Expr =>
  coerceArgument(expr, BOOLEAN, construct, scope);

/** Where nothing else gives a literal or a parameter a type, it is text. */
export function settled(expr: Expr, scope: Scope): Expr {
  return isUntyped(expr) ? coerce(expr, TEXT, 'implicit', scope) : expr;
}

/** Converts a value that is about to be stored in a column. */
export function coerceToColumn(
  expr: Expr,
  column: Readonly<{ name: string; type: SqlType; modifier: number }>,
  scope: Scope,
): Expr {
  const coerced = tryCoerce(expr, column.type, 'assignment', scope, column.modifier);
  if (coerced) return coerced;
  throw typeMismatch(
    `column "${column.name}" is of type ${column.type.displayName} but expression is of type ${expr.type.displayName}`,
    expr.span,
    'You will need to rewrite or cast the expression.',
  );
}
