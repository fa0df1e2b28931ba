import { INTERVAL, type Interval } from '@minisql/types';
import { defineAggregate, type SqlFunction } from '../definition.js';
import { continuousPercentiles } from '../statistics/ordered-set.js';
import { addIntervals, divideInterval, multiplyInterval, subtractIntervals } from './interval-arithmetic.js';

function summing(name: string, finish: (sum: Interval, count: number) => Interval): SqlFunction {
  return defineAggregate({
    name,
    parameters: [INTERVAL],
    returns: INTERVAL,
    start() {
      let sum: Interval | null = null;
      let count = 0;
      return {
        add(value) {
          sum = sum === null ? value : addIntervals(sum, value);
          count++;
        },
        result: () => (sum === null ? null : finish(sum, count)),
      };
    },
  });
}

export const intervalAggregates: readonly SqlFunction[] = [
  summing('sum', (sum) => sum),
  summing('avg', divideInterval),
  ...continuousPercentiles(INTERVAL, (from, to, proportion) =>
    addIntervals(from, multiplyInterval(subtractIntervals(to, from), proportion)),
  ),
];
