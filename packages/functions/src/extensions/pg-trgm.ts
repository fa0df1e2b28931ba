import { arrayOf, BOOLEAN, FLOAT4, SqlArray, TEXT, type ValueContext } from '@minisql/types';
import { defineScalar, type SqlFunction } from '../definition.js';
import { similarity, trigramsOf, wordSimilarity } from './trigrams.js';

type Score = (left: string, right: string) => number;

const DEFAULT_THRESHOLDS = { similarity: 0.3, word_similarity: 0.6, strict_word_similarity: 0.5 };

type Measure = keyof typeof DEFAULT_THRESHOLDS;

function threshold(measure: Measure, context: ValueContext): number {
  return Number(context.setting(`pg_trgm.${measure}_threshold`) || DEFAULT_THRESHOLDS[measure]);
}

/** One operator that tests for the measure's threshold, and one that gives the distance. */
function operators(measure: Measure, score: Score, testName: string, distanceName: string): SqlFunction[] {
  return [
    defineScalar({
      name: testName,
      parameters: [TEXT, TEXT],
      returns: BOOLEAN,
      volatility: 'stable',
      runWith: (call, left, right) => score(left, right) >= threshold(measure, call.context),
    }),
    defineScalar({
      name: distanceName,
      parameters: [TEXT, TEXT],
      returns: FLOAT4,
      run: (left, right) => Math.fround(1 - score(left, right)),
    }),
  ];
}

const scores: Readonly<Record<Measure, Score>> = {
  similarity,
  word_similarity: (query, text) => wordSimilarity(query, text, false),
  strict_word_similarity: (query, text) => wordSimilarity(query, text, true),
};

function commuted(score: Score): Score {
  return (left, right) => score(right, left);
}

export const trigramFunctions: readonly SqlFunction[] = [
  ...Object.entries(scores).map(([name, run]) =>
    defineScalar({ name, parameters: [TEXT, TEXT], returns: FLOAT4, run }),
  ),
  ...operators('similarity', scores.similarity, '%', '<->'),
  ...operators('word_similarity', scores.word_similarity, '<%', '<<->'),
  ...operators('word_similarity', commuted(scores.word_similarity), '%>', '<->>'),
  ...operators('strict_word_similarity', scores.strict_word_similarity, '<<%', '<<<->'),
  ...operators('strict_word_similarity', commuted(scores.strict_word_similarity), '%>>', '<->>>'),
  defineScalar({
    name: 'show_trgm',
    parameters: [TEXT],
    returns: arrayOf(TEXT),
    run: (text) => SqlArray.of([...new Set(trigramsOf(text))].sort()),
  }),
  defineScalar({
    name: 'show_limit',
    parameters: [],
    returns: FLOAT4,
    volatility: 'stable',
    runWith: (call) => Math.fround(threshold('similarity', call.context)),
  }),
];
