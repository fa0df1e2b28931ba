/** Every system relation. They are defined on first use, which most programs never reach. */
import type { SystemTable } from '../environment.js';
import { columnViews } from './information-schema/columns.js';
import { constraintViews } from './information-schema/constraints.js';
import { privilegeViews } from './information-schema/privileges.js';
import { routineViews } from './information-schema/routines.js';
import { relationViews } from './information-schema/tables.js';
import { absentTables } from './pg-catalog/absent.js';
import { activityTables } from './pg-catalog/activity.js';
import { classTables } from './pg-catalog/classes.js';
import { constraintTables } from './pg-catalog/constraints.js';
import { routineTables } from './pg-catalog/routines.js';
import { serverTables } from './pg-catalog/server.js';
import { statisticsTables } from './pg-catalog/statistics.js';
import { summaryTables } from './pg-catalog/summaries.js';
import { typeTables } from './pg-catalog/types.js';
import { sessionTables } from './session/relations.js';

const GROUPS: readonly (() => SystemTable[])[] = [
  classTables,
  typeTables,
  constraintTables,
  routineTables,
  summaryTables,
  statisticsTables,
  serverTables,
  sessionTables,
  activityTables,
  absentTables,
  relationViews,
  columnViews,
  constraintViews,
  routineViews,
  privilegeViews,
];

let byName: ReadonlyMap<string, SystemTable> | undefined;

function defined(): ReadonlyMap<string, SystemTable> {
  byName ??= new Map(
    GROUPS.flatMap((define) => define()).map((table) => [`${table.schema}.${table.name}`, table]),
  );
  return byName;
}

export function systemRelations(): SystemTable[] {
  return [...defined().values()];
}

export function systemRelation(schema: string, name: string): SystemTable | undefined {
  return defined().get(`${schema}.${name}`);
}
