import { baseType, INT2, INT4, INT8, type SqlType } from '@minisql/types';
import { filter } from '../../plan/build.js';
import { outputsOf } from '../../plan/columns.js';
import type { Expr } from '../../plan/expression.js';
import type { PlanOf } from '../../plan/plan.js';
import type { BoundIndex } from '../../plan/table-rules.js';
import { cheapFirst, costOfTesting } from './condition-costs.js';
import { type Candidate, COST, type Demand } from './costs.js';
import { type Estimator, listLength } from './estimator.js';
import { directionFor, matchIndex, prefixBounds } from './index-match.js';

const INTEGERS: readonly SqlType[] = [INT2, INT4, INT8];

function hasHints({ index, keys, predicate }: BoundIndex, { unique, range }: PlanOf<'indexScan'>): boolean {
  const [key] = keys;
  const isSerial = key.kind === 'column' && INTEGERS.includes(baseType(key.type));
  return unique && !range.anyOf && !predicate && index.method === 'btree' && keys.length === 1 && isSerial;
}

/** The ways to read a table's rows that meet the conditions through one of its indexes. */
export function indexCandidates(
  scan: PlanOf<'scan'>,
  indexes: readonly BoundIndex[],
  conditions: readonly Expr[],
  { order }: Demand,
  estimator: Estimator,
): Candidate[] {
  const { source } = scan;
  const row = outputsOf(scan);
  const tableRows = estimator.rowCount(source.table);
  const usable = [...conditions, ...conditions.flatMap(prefixBounds)];
  return indexes.flatMap((bound): Candidate[] => {
    const match = matchIndex(bound, usable, row);
    if (!match) return [];
    const { range, served, unique } = match;
    const direction = order ? directionFor(bound, range, order.keys) : null;
    if (served.length === 0 && direction === null) return [];

    const rest = conditions.filter((condition) => !served.includes(condition));
    const seeks = range.anyOf ? listLength(range.anyOf) : 1;
    const fetched = unique ? seeks : tableRows * estimator.selectivity(served, row);
    const rows = fetched * estimator.selectivity(rest, row);
    const readShare = order && direction ? Math.min(1, order.wanted / Math.max(rows, 1)) : 1;
    const step: PlanOf<'indexScan'> = {
      kind: 'indexScan',
      source,
      index: bound.index,
      range,
      backward: direction === 'backward',
      unique,
    };
    const perRow = COST.indexRow + costOfTesting(rest);
    const cost = hasHints(bound, step)
      ? COST.keyLookup + costOfTesting(rest)
      : seeks * COST.indexSeek + fetched * readShare * perRow;
    return [{ plan: filter(step, cheapFirst(rest)), rows, cost, ordered: direction !== null }];
  });
}
