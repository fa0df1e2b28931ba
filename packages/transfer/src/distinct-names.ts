import { truncateIdentifier } from '@minisql/lexer';

const LONGEST_STEM = 56;

/** Numbers each repeat of a name: `a`, `a_2`, `a_3`. A name that is not a repeat stays as it is. */
export function distinctNames(names: readonly string[]): string[] {
  const taken = new Set(names);
  const seen = new Set<string>();
  return names.map((name) => {
    let distinct = name;
    if (seen.has(name)) {
      for (let number = 2; taken.has(distinct); number++) {
        distinct = `${truncateIdentifier(name, LONGEST_STEM)}_${number}`;
      }
    }
    seen.add(name);
    taken.add(distinct);
    return distinct;
  });
}
