/** Converts values for variables and results, where there is no statement to plan a cast in. */
import type { Parameter } from '@minisql/parser';
import { findRoute, planArguments } from '@minisql/planner/internal';
import type { DeclaredType } from '@minisql/plpgsql';
import { baseType, type Datum, type SqlType, type Task, type Value, type ValueContext } from '@minisql/types';
import type { Session } from '../session/session.js';
import { Outcome } from '../statements/outcome.js';
import { typedParameters } from '../statements/parameters.js';
import { CachedPlan } from '../statements/plans.js';
import { runPlan } from '../statements/run-plan.js';

type Conversion = (value: Datum, context: ValueContext) => Datum;

const THE_VALUE: Parameter = { kind: 'parameter', span: { start: 0, end: 0 }, number: 1 };

/** By target, source and modifier. */
const conversions = new WeakMap<SqlType, WeakMap<SqlType, Map<number, Conversion>>>();
const domainPlans = new WeakMap<SqlType, Readonly<{ plan: CachedPlan; types: readonly SqlType[] }>>();

function newConversion(source: SqlType, { type, modifier }: DeclaredType): Conversion {
  const route = findRoute(source, type, 'assignment', modifier);
  if (route) return route.convert ?? ((value) => value);
  const fit = findRoute(baseType(type), type, 'assignment', modifier)?.convert;
  return (value, context) => {
    const read = type.parse(source.format(value, context), context, modifier);
    return fit ? fit(read, context) : read;
  };
}

function conversionOf(source: SqlType, target: DeclaredType): Conversion {
  const known = conversions.get(target.type)?.get(source)?.get(target.modifier);
  if (known) return known;
  const conversion = newConversion(source, target);
  const bySource = conversions.get(target.type) ?? new WeakMap<SqlType, Map<number, Conversion>>();
  const byModifier = bySource.get(source) ?? new Map<number, Conversion>();
  conversions.set(target.type, bySource.set(source, byModifier.set(target.modifier, conversion)));
  return conversion;
}

function* admitToDomain(session: Session, value: Value, domain: SqlType): Task<Value> {
  let known = domainPlans.get(domain);
  if (!known?.plan.holdsFor(session, known)) {
    const types = [baseType(domain)];
    known = {
      types,
      plan: new CachedPlan(session, { types }, (environment) =>
        planArguments([THE_VALUE], [domain], environment),
      ),
    };
    domainPlans.set(domain, known);
  }
  const outcome = new Outcome();
  yield* runPlan(session, known.plan, typedParameters(known.types, [value]), outcome);
  return outcome.rows[0][0];
}

/** By an assignment cast, or else through text. */
export function* convertValue(
  session: Session,
  value: Value,
  source: SqlType,
  target: DeclaredType,
): Task<Value> {
  const converted = value === null ? null : conversionOf(source, target)(value, session.context);
  return target.type.base ? yield* admitToDomain(session, converted, target.type) : converted;
}
