import type { Environment, Statistics } from '@minisql/planner/internal';
import type { Store } from '@minisql/storage';
import type { Session } from '../session/session.js';
import { NO_PARAMETERS, type Parameters } from './parameters.js';

/** A table that DDL is still planning has no storage yet. */
function statisticsOf(store: Store): Statistics {
  return {
    rowCount: ({ storageId }) => store.findTable(storageId)?.rowCount ?? 0,
    column({ storageId }, position) {
      const measured = store.findTable(storageId)?.statistics(position);
      if (!measured) return { distinct: 0, nullShare: 0, min: null, max: null };
      const { distinctValues: distinct, nullShare, min, max } = measured;
      return { distinct, nullShare, min, max };
    },
  };
}

/** What the planner sees of a session at this moment. */
export function environmentOf(
  session: Session,
  parameters: Pick<Parameters, 'types' | 'variables'> = NO_PARAMETERS,
): Environment {
  return {
    catalog: session.catalog,
    searchPath: session.searchPath,
    builtins: session.engine.builtins,
    context: session.context,
    parameterTypes: parameters.types,
    variables: parameters.variables,
    statistics: statisticsOf(session.engine.store),
    optimize: session.settings.optimizes,
  };
}
