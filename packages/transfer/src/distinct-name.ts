import { truncateIdentifier } from '@minisql/lexer';

/** Leaves room for the number within the 63 bytes of a name. */
const LONGEST_STEM = 56;

/** Numbers the repeats of a name: `a`, `a_2`, `a_3`. */
export function distinctName(name: string, taken: readonly string[]): string {
  const names = new Set(taken);
  let distinct = name;
  for (let number = 2; names.has(distinct); number++) {
    distinct = `${truncateIdentifier(name, LONGEST_STEM)}_${number}`;
  }
  return distinct;
}
