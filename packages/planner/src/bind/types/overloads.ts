/** Picks among the functions or operators of one name, by the rules of the manual's chapter "Type Conversion". */
import { baseType, type SqlType, UNKNOWN } from '@minisql/types';
import { convertsImplicitly } from './conversion.js';
import { chooseTypes, isPolymorphic } from './polymorphism.js';

/** A function with the parameter that each of the call's arguments would fill. */
export type Overload = Readonly<{ parameters: readonly SqlType[] }>;

export function accepts({ parameters }: Overload, args: readonly SqlType[]): boolean {
  const fits = parameters.every(
    (parameter, index) => isPolymorphic(parameter) || convertsImplicitly(args[index], parameter),
  );
  return fits && (!parameters.some(isPolymorphic) || chooseTypes(parameters, args) !== null);
}

export function matchesExactly({ parameters }: Overload, args: readonly SqlType[]): boolean {
  return parameters.every((parameter, index) => parameter.oid === args[index].oid);
}

function withMost<Each extends Overload>(
  overloads: readonly Each[],
  args: readonly SqlType[],
  counts: (parameter: SqlType, arg: SqlType) => boolean,
): readonly Each[] {
  const scores = overloads.map(
    ({ parameters }) => args.filter((arg, index) => arg !== UNKNOWN && counts(parameters[index], arg)).length,
  );
  const best = Math.max(...scores);
  return overloads.filter((_, index) => scores[index] === best);
}

/** An untyped literal leans to a string, or else to the one category on offer, and there to the preferred type. */
function byLiteralCategories<Each extends Overload>(
  overloads: readonly Each[],
  args: readonly SqlType[],
): readonly Each[] {
  let kept = overloads;
  for (const [index, arg] of args.entries()) {
    if (arg !== UNKNOWN) continue;
    const offered = overloads.map(({ parameters }) => parameters[index]);
    const categories = new Set(offered.map((type) => type.category));
    if (!categories.has('S') && categories.size > 1) return overloads;
    const category = categories.has('S') ? 'S' : offered[0].category;
    const hasPreferred = offered.some((type) => type.category === category && type.preferred);
    kept = kept.filter(
      ({ parameters }) =>
        parameters[index].category === category && (!hasPreferred || parameters[index].preferred),
    );
  }
  return kept.length > 0 ? kept : overloads;
}

/** Gives none if nothing fits, and several if the call is ambiguous. */
export function bestOverloads<Each extends Overload>(
  all: readonly Each[],
  written: readonly SqlType[],
): readonly Each[] {
  let overloads: readonly Each[] = all.filter((overload) => accepts(overload, written));
  if (overloads.length <= 1) return overloads;
  const args = written.map(baseType);
  overloads = withMost(overloads, args, (parameter, arg) => parameter.oid === arg.oid);
  overloads = withMost(
    overloads,
    args,
    (parameter, arg) =>
      parameter.oid === arg.oid || (parameter.preferred === true && parameter.category === arg.category),
  );
  overloads = byLiteralCategories(overloads, args);

  const known = args.filter((arg) => arg !== UNKNOWN);
  if (overloads.length === 1 || known.length === 0 || known.some((arg) => arg.oid !== known[0].oid))
    return overloads;
  const assumed = args.map(() => known[0]);
  const fitting = overloads.filter((overload) => accepts(overload, assumed));
  return fitting.length === 1 ? fitting : overloads;
}
