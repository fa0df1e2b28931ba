/** Two texts are as similar as the share of their three-letter runs that they have in common. */
import { lowerText } from '@minisql/types';
import { WorkBudget } from '../pattern/work-budget.js';

/** In order, with repeats. Each word is padded with two spaces before it and one after. */
export function trigramsOf(text: string): string[] {
  const words = lowerText(text).match(/[a-z0-9]+/g) ?? [];
  return words.flatMap((word) => {
    const padded = `  ${word} `;
    return Array.from({ length: word.length + 1 }, (_, start) => padded.slice(start, start + 3));
  });
}

function overlap(shared: number, leftCount: number, rightCount: number): number {
  return shared === 0 ? 0 : Math.fround(shared / (leftCount + rightCount - shared));
}

export function similarity(left: string, right: string): number {
  const leftSet = new Set(trigramsOf(left));
  const rightSet = new Set(trigramsOf(right));
  const shared = [...leftSet].filter((trigram) => rightSet.has(trigram));
  return overlap(shared.length, leftSet.size, rightSet.size);
}

/**
 * The greatest similarity of `query` to a stretch of `text`, which may have to be whole words. As in
 * PostgreSQL the search is greedy: the stretch's start never moves back as its end advances.
 */
export function wordSimilarity(query: string, text: string, wholeWords: boolean): number {
  const sought = new Set(trigramsOf(query));
  const trigrams = trigramsOf(text);
  const budget = new WorkBudget(text.length);
  let best = 0;
  let start = 0;
  for (const [end, last] of trigrams.entries()) {
    if (wholeWords ? !last.endsWith(' ') : !sought.has(last)) continue;
    budget.spend(end - start);
    const stretch = new Set<string>();
    const earliest = start;
    let shared = 0;
    let bestHere = 0;
    for (let first = end; first >= earliest; first--) {
      if (!stretch.has(trigrams[first]) && sought.has(trigrams[first])) shared++;
      stretch.add(trigrams[first]);
      const score = overlap(shared, sought.size, stretch.size);
      if (score < bestHere || (wholeWords && !trigrams[first].startsWith('  '))) continue;
      bestHere = score;
      start = first;
    }
    best = Math.max(best, bestHere);
  }
  return best;
}
