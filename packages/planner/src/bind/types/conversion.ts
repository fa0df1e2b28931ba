/** Which types convert to which, and the code that does it. */
import {
  baseType,
  type CastContext,
  type Datum,
  findCast,
  mapArray,
  RECORD,
  type SqlArray,
  type SqlRecord,
  type SqlType,
} from '@minisql/types';
import type { Conversion } from '../../plan/expression.js';

/** `convert` is null where a value stays as it is. */
export type Route = Readonly<{ convert: Conversion | null; contextual: boolean }>;

const UNCHANGED: Route = { convert: null, contextual: false };
const STRENGTH: Readonly<Record<CastContext, number>> = { implicit: 0, assignment: 1, explicit: 2 };

function elementwise({ convert, contextual }: Route): Route {
  if (!convert) return UNCHANGED;
  return {
    contextual,
    convert: (array, context) => mapArray(array as SqlArray, (each) => convert(each, context)),
  };
}

function followedBy(route: Route, next: Conversion | null): Route {
  const { convert } = route;
  if (!next) return route;
  return { ...route, convert: convert ? (value, context) => next(convert(value, context), context) : next };
}

function recordRoute(source: SqlType, target: SqlType, context: CastContext): Route | null {
  if (target.oid === RECORD.oid) return UNCHANGED;
  const from = source.fields;
  if (!from || !target.fields || from.length !== target.fields.length) return null;
  if (source.oid !== RECORD.oid && context !== 'explicit') return null;
  const routes = target.fields.map((field, index) =>
    findRoute(from[index].type, field.type, context === 'explicit' ? context : 'assignment', field.modifier),
  );
  if (routes.includes(null)) return null;
  return {
    contextual: routes.some((route) => route?.contextual),
    convert: (record, valueContext) =>
      (record as SqlRecord).map((value, index) =>
        value === null ? null : (routes[index]?.convert?.(value, valueContext) ?? value),
      ),
  };
}

function baseRoute(source: SqlType, target: SqlType, context: CastContext): Route | null {
  if (source.oid === target.oid) return UNCHANGED;
  const cast = findCast(source, target);
  if (cast) {
    if (STRENGTH[cast.context] > STRENGTH[context]) return null;
    return { convert: cast.convert ?? null, contextual: cast.contextual ?? false };
  }
  if (source.element && target.element) {
    const route = findRoute(source.element, target.element, context);
    return route && elementwise(route);
  }
  if (isRecord(source) && isRecord(target)) return recordRoute(source, target, context);
  const printsToText = target.category === 'S' && context !== 'implicit';
  const readsFromText = source.category === 'X' || (source.category === 'S' && context === 'explicit');
  if (!printsToText && !readsFromText) return null;
  return {
    contextual: Boolean(source.contextual || target.contextual),
    convert: (value, valueContext) => target.parse(source.format(value, valueContext), valueContext),
  };
}

const isRecord = (type: SqlType): boolean => type.oid === RECORD.oid || type.fields !== undefined;

function modifierStep(target: SqlType, modifier: number, explicit: boolean): Conversion | null {
  if (modifier < 0) return null;
  if (target.element) {
    return elementwise({ convert: modifierStep(target.element, modifier, explicit), contextual: false })
      .convert;
  }
  const rules = target.modifier;
  return rules ? (value) => rules.apply(value, modifier, explicit) : null;
}

function checkStep(target: SqlType): Conversion | null {
  if (!target.check) return null;
  return (value: Datum) => {
    target.check?.(value);
    return value;
  };
}

/** The way from one type to another, or null. The constraints of a user's domain are not part of it. */
export function findRoute(
  source: SqlType,
  target: SqlType,
  context: CastContext,
  modifier = -1,
): Route | null {
  const route = baseRoute(baseType(source), baseType(target), context);
  if (!route) return null;
  const toSize = modifier < 0 ? undefined : findCast(baseType(source), baseType(target))?.convertToSize;
  if (toSize) return { ...route, convert: (value) => toSize(value, modifier) };
  const fitted = followedBy(route, modifierStep(target, modifier, context === 'explicit'));
  return source.oid === target.oid ? fitted : followedBy(fitted, checkStep(target));
}

export function convertsImplicitly(source: SqlType, target: SqlType): boolean {
  return source.category === 'X' || baseRoute(baseType(source), baseType(target), 'implicit') !== null;
}
