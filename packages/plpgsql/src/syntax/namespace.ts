import type { Variable } from './tree.js';

/**
 * The names in force at one place, innermost first. It is immutable, so a declaration sees only those before
 * it. An entry without a variable opens a block, and `name` is then the block's label.
 */
export type Namespace = Readonly<{ name: string | null; variable: Variable | null; outer: Namespace }> | null;

/** A variable, and how many parts of a dotted name it took. */
export type NameMatch = Readonly<{ variable: Variable; nameCount: number }>;

/**
 * Finds the variable that `a.b.c` starts with: `a`, or else `b` in the block labelled `a`. A variable without
 * fields is passed over if more names follow, so that it does not hide a table of the same name.
 */
export function findVariable(
  namespace: Namespace,
  names: readonly string[],
  hasFields: (variable: Variable) => boolean,
): NameMatch | undefined {
  const fits = (variable: Variable, nameCount: number): boolean =>
    names.length === nameCount || hasFields(variable);
  let labelled: Variable | undefined;
  for (let entry = namespace; entry !== null; entry = entry.outer) {
    const { name, variable } = entry;
    if (variable === null) {
      if (labelled && name === names[0]) return { variable: labelled, nameCount: 2 };
      labelled = undefined;
    } else if (name === names[0] && fits(variable, 1)) {
      return { variable, nameCount: 1 };
    } else if (name === names[1] && fits(variable, 2)) {
      labelled ??= variable;
    }
  }
  return undefined;
}

export function isDeclaredInBlock(namespace: Namespace, name: string): boolean {
  for (let entry = namespace; entry?.variable; entry = entry.outer) {
    if (entry.name === name) return true;
  }
  return false;
}
