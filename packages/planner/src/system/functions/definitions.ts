/** The functions that print definitions as SQL. */
import { columnNamed, type ObjectKind, type ObjectOf } from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import { defineScalar, type SqlFunction } from '@minisql/functions';
import { BOOLEAN, INT4, NO_MODIFIER, OID, PG_NODE_TREE, TEXT } from '@minisql/types';
import { formatType, qualifiedName } from '../../print/names.js';
import type { SystemContext } from '../context.js';
import { constraintDefinition } from '../definitions/constraints.js';
import { showNodeTree, showType } from '../definitions/expressions.js';
import { indexColumnDefinition, indexDefinition } from '../definitions/indexes.js';
import { routineArguments, routineDefinition, routineResult } from '../definitions/routines.js';
import { triggerDefinition } from '../definitions/triggers.js';
import { viewDefinition } from '../definitions/views.js';
import { constraints } from '../entries/constraints.js';
import { queryOf } from '../entries/dependencies.js';
import { type RoutineEntry, routines } from '../entries/routines.js';
import { requireClass } from '../object-names.js';
import { inquiry } from './define.js';

function objectOf<Kind extends ObjectKind>(
  kind: Kind,
  oid: number,
  { catalog }: SystemContext,
): ObjectOf<Kind> | undefined {
  return catalog.object(oid)?.kind === kind ? catalog.get(kind, oid) : undefined;
}

const formatTypeFunction: SqlFunction = defineScalar({
  name: 'format_type',
  parameters: [OID, INT4],
  returns: TEXT,
  volatility: 'stable',
  strict: false,
  runWith({ context }: Readonly<{ context: SystemContext }>, oid, modifier) {
    if (oid === null) return null;
    const type = context.catalog.typeWithOid(oid);
    if (!type) return oid === 0 ? '-' : '???';
    if (modifier === null) return showType(oid, context);
    return formatType(type, Math.max(modifier, NO_MODIFIER), context.catalog, context.searchPath);
  },
});

function viewdef(context: SystemContext, oid: number): string | undefined {
  const relation = objectOf('view', oid, context) ?? objectOf('table', oid, context);
  const query = relation && queryOf(relation);
  return query && viewDefinition(query, context);
}

function indexdef(context: SystemContext, oid: number, column = 0, pretty = false): string | undefined {
  const index = objectOf('index', oid, context);
  return (
    index &&
    (column === 0
      ? indexDefinition(index, context, pretty)
      : indexColumnDefinition(index, column, context, pretty))
  );
}

function constraintdef(context: SystemContext, oid: number, pretty: boolean): string | undefined {
  const constraint = constraints.find(oid, context);
  return constraint && constraintDefinition(constraint, context, pretty);
}

function triggerdef(context: SystemContext, oid: number, pretty: boolean): string | undefined {
  const trigger = objectOf('trigger', oid, context);
  return trigger && triggerDefinition(trigger, context, pretty);
}

function ofRoutine(
  name: string,
  show: (routine: RoutineEntry, context: SystemContext) => string | null,
): SqlFunction {
  return inquiry(name, [OID], TEXT, (context, oid) => {
    const routine = routines.find(oid, context);
    return routine && show(routine, context);
  });
}

function serialSequence(context: SystemContext, tableName: string, columnName: string): string | undefined {
  const table = requireClass(tableName, context);
  const { object } = table;
  const column =
    object.kind === 'table' || object.kind === 'view' ? columnNamed(object, columnName) : undefined;
  if (!column)
    throw new SqlError(
      SqlState.undefinedColumn,
      `column "${columnName}" of relation "${table.name}" does not exist`,
    );
  const sequence = context.catalog
    .dependentsOf(table.oid)
    .find((each) => each.kind === 'sequence' && each.ownedBy?.column === column.number);
  return sequence?.kind === 'sequence' ? qualifiedName(sequence, context.catalog) : undefined;
}

/** No OID names a partition or a statistics object, since MiniSQL has none. */
const ABSENT_DEFINITIONS: readonly string[] = [
  'pg_get_partkeydef',
  'pg_get_partition_constraintdef',
  'pg_get_statisticsobjdef',
  'pg_get_statisticsobjdef_columns',
];

export const definitionFunctions: readonly SqlFunction[] = [
  formatTypeFunction,
  inquiry(
    'pg_get_expr',
    [PG_NODE_TREE, OID, BOOLEAN],
    TEXT,
    (context, tree, oid, pretty) => showNodeTree(tree, oid, context, pretty),
    [false],
  ),
  inquiry('pg_get_constraintdef', [OID, BOOLEAN], TEXT, constraintdef, [false]),
  inquiry('pg_get_indexdef', [OID], TEXT, (context, oid) => indexdef(context, oid)),
  inquiry('pg_get_indexdef', [OID, INT4, BOOLEAN], TEXT, indexdef),
  inquiry('pg_get_triggerdef', [OID, BOOLEAN], TEXT, triggerdef, [false]),
  inquiry('pg_get_viewdef', [OID, BOOLEAN], TEXT, viewdef, [false]),
  inquiry('pg_get_viewdef', [OID, INT4], TEXT, viewdef),
  inquiry(
    'pg_get_viewdef',
    [TEXT, BOOLEAN],
    TEXT,
    (context, name) => viewdef(context, requireClass(name, context).oid),
    [false],
  ),
  ofRoutine('pg_get_functiondef', routineDefinition),
  ofRoutine('pg_get_function_arguments', (routine, context) => routineArguments(routine, context, true)),
  ofRoutine('pg_get_function_identity_arguments', (routine, context) =>
    routineArguments(routine, context, false),
  ),
  ofRoutine('pg_get_function_result', routineResult),
  // A body is kept as text, in `prosrc`, however it was written.
  ofRoutine('pg_get_function_sqlbody', () => null),
  inquiry('pg_get_serial_sequence', [TEXT, TEXT], TEXT, serialSequence),
  ...ABSENT_DEFINITIONS.map((name) => inquiry(name, [OID], TEXT, () => null)),
];
