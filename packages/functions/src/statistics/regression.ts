/** Aggregates of pairs. Each takes the dependent variable first: `regr_slope(y, x)`. */
import { FLOAT8 } from '@minisql/types';
import { defineAggregate, type SqlFunction } from '../definition.js';
import { Moments } from './moments.js';

class Pairs {
  readonly x = new Moments();
  readonly y = new Moments();
  /** The sum of the products of both distances from their means. */
  products = 0;

  get count(): number {
    return this.x.count;
  }

  add(y: number, x: number): void {
    const product = this.x.add(x) * this.y.add(y);
    if (Number.isNaN(product)) this.products = Number.NaN;
    else if (this.count > 1) this.products += product * (1 / (this.count * (this.count - 1)));
  }
}

function pairAggregate(
  name: string,
  leastCount: number,
  finish: (pairs: Pairs) => number | null,
): SqlFunction {
  return defineAggregate({
    name,
    parameters: [FLOAT8, FLOAT8],
    returns: FLOAT8,
    start() {
      const pairs = new Pairs();
      return {
        add: (y, x) => pairs.add(y, x),
        result: () => (pairs.count < leastCount ? null : finish(pairs)),
      };
    },
  });
}

/** A property of the fitted line, which does not exist where x never varies. */
function lineAggregate(name: string, finish: (pairs: Pairs) => number | null): SqlFunction {
  return pairAggregate(name, 1, (pairs) => (pairs.x.squares === 0 ? null : finish(pairs)));
}

export const regressionAggregates: readonly SqlFunction[] = [
  pairAggregate('regr_avgx', 1, ({ x }) => x.sum / x.count),
  pairAggregate('regr_avgy', 1, ({ y }) => y.sum / y.count),
  pairAggregate('regr_sxx', 1, ({ x }) => x.squares),
  pairAggregate('regr_syy', 1, ({ y }) => y.squares),
  pairAggregate('regr_sxy', 1, ({ products }) => products),
  pairAggregate('covar_pop', 1, ({ products, count }) => products / count),
  pairAggregate('covar_samp', 2, ({ products, count }) => products / (count - 1)),
  lineAggregate('regr_slope', ({ x, products }) => products / x.squares),
  lineAggregate(
    'regr_intercept',
    ({ x, y, products, count }) => (y.sum - (x.sum * products) / x.squares) / count,
  ),
  lineAggregate('regr_r2', ({ x, y, products }) =>
    y.squares === 0 ? 1 : (products * products) / (x.squares * y.squares),
  ),
  lineAggregate('corr', ({ x, y, products }) =>
    y.squares === 0 ? null : products / Math.sqrt(x.squares * y.squares),
  ),
];
