import { MONTH_NAMES, WEEKDAY_NAMES } from '../calendar.js';

export type Keyword =
  | Readonly<{ kind: 'month'; month: number }>
  | Readonly<{ kind: 'weekday' | 'meridiem' | 'era' | 'noise' | 'label' | 'special' | 'summer' }>;

function buildKeywords(): ReadonlyMap<string, Keyword> {
  const table = new Map<string, Keyword>();
  const add = (words: string, keyword: Keyword): void => {
    for (const word of words.toLowerCase().split(' ')) table.set(word, keyword);
  };
  for (const [index, name] of MONTH_NAMES.entries())
    add(`${name} ${name.slice(0, 3)}`, { kind: 'month', month: index + 1 });
  for (const name of WEEKDAY_NAMES) add(`${name} ${name.slice(0, 3)}`, { kind: 'weekday' });
  add('sept', { kind: 'month', month: 9 });
  add('tues weds thur thurs', { kind: 'weekday' });
  add('am pm', { kind: 'meridiem' });
  add('ad bc', { kind: 'era' });
  add('at on', { kind: 'noise' });
  add('dst', { kind: 'summer' });
  add('y m d h mm s j jd julian t', { kind: 'label' });
  add('now today tomorrow yesterday allballs epoch infinity -infinity', { kind: 'special' });
  return table;
}

let keywords: ReadonlyMap<string, Keyword> | undefined;

export function findKeyword(word: string): Keyword | undefined {
  keywords ??= buildKeywords();
  return keywords.get(word);
}
