/** Routines, their parameters, and triggers. */
import {
  type Catalog,
  columnNumbered,
  type RoutineParameter,
  type Trigger,
  type TriggerEvent,
} from '@minisql/catalog';
import { truncateIdentifier } from '@minisql/lexer';
import { INT4, NAME, NO_MODIFIER, TIMESTAMPTZ, VARCHAR } from '@minisql/types';
import type { SystemTable } from '../../environment.js';
import type { SystemContext } from '../context.js';
import { alike, type Columns } from '../define-table.js';
import { parameterDefault } from '../definitions/routines.js';
import { relationOfTrigger, TIMINGS, triggerAction, triggerCondition } from '../definitions/triggers.js';
import { type RoutineEntry, routines } from '../entries/routines.js';
import {
  dataTypeOf,
  descriptorColumns,
  fullName,
  type Named,
  nameOfType,
  noName,
  standardView,
  unmodifiedColumns,
  yesOrNo,
} from './standard-columns.js';

const LONGEST_NAME_BYTES = 63;
const ROUTINE_TYPES: Partial<Record<RoutineEntry['letter'], string>> = { f: 'FUNCTION', p: 'PROCEDURE' };
const MODE_WORDS: Readonly<Record<RoutineParameter['mode'], string>> = {
  in: 'IN',
  variadic: 'IN',
  out: 'OUT',
  table: 'OUT',
  inout: 'INOUT',
};

/** Tells the routines of one name apart. */
function specificNameOf({ oid, schema, name }: RoutineEntry): Named {
  const suffix = `_${oid}`;
  return { schema, name: truncateIdentifier(name, LONGEST_NAME_BYTES - suffix.length) + suffix };
}

function dataTypeNamed(oid: number, context: SystemContext): string {
  return dataTypeOf({ type: context.catalog.type(oid), modifier: NO_MODIFIER }, context);
}

function resultCastColumns(): Columns<unknown> {
  return {
    ...alike('result_cast_from_data_type result_cast_as_locator', VARCHAR),
    ...alike('result_cast_char_max_length result_cast_char_octet_length', INT4),
    ...noName('result_cast_char_set'),
    ...noName('result_cast_collation'),
    ...alike(
      'result_cast_numeric_precision result_cast_numeric_precision_radix result_cast_numeric_scale',
      INT4,
    ),
    result_cast_datetime_precision: [INT4],
    result_cast_interval_type: [VARCHAR],
    result_cast_interval_precision: [INT4],
    ...noName('result_cast_type_udt'),
    ...noName('result_cast_scope'),
    result_cast_maximum_cardinality: [INT4],
    result_cast_dtd_identifier: [NAME],
  };
}

function routinesView(): SystemTable {
  const isFunction = ({ letter }: RoutineEntry): boolean => letter !== 'p';
  return standardView({
    oid: 13140,
    name: 'routines',
    items: routines.all,
    columns: {
      ...fullName('specific', specificNameOf),
      ...fullName('routine', (routine: Named) => routine),
      routine_type: [VARCHAR, ({ letter }) => ROUTINE_TYPES[letter]],
      ...noName('module'),
      ...noName('udt'),
      data_type: [
        VARCHAR,
        (routine, context) => (isFunction(routine) ? dataTypeNamed(routine.returns, context) : null),
      ],
      ...unmodifiedColumns(),
      ...fullName('type_udt', (routine: RoutineEntry, catalog) =>
        isFunction(routine) ? nameOfType(catalog.type(routine.returns), catalog) : undefined,
      ),
      ...descriptorColumns((routine: RoutineEntry) => (isFunction(routine) ? 0 : undefined)),
      routine_body: [VARCHAR, ({ language }) => (language === 'sql' ? 'SQL' : 'EXTERNAL')],
      routine_definition: [VARCHAR, ({ body }) => body],
      external_name: [VARCHAR],
      external_language: [VARCHAR, ({ language }) => language.toUpperCase()],
      parameter_style: [VARCHAR, 'GENERAL'],
      is_deterministic: yesOrNo(({ volatility }: RoutineEntry) => volatility === 'immutable'),
      sql_data_access: [VARCHAR, 'MODIFIES'],
      is_null_call: yesOrNo((routine: RoutineEntry) => (isFunction(routine) ? routine.strict : null)),
      sql_path: [VARCHAR],
      schema_level_routine: [VARCHAR, 'YES'],
      max_dynamic_result_sets: [INT4, 0],
      ...alike('is_user_defined_cast is_implicitly_invocable', VARCHAR),
      security_type: [VARCHAR, ({ securityDefiner }) => (securityDefiner ? 'DEFINER' : 'INVOKER')],
      ...noName('to_sql_specific'),
      as_locator: [VARCHAR, 'NO'],
      ...alike('created last_altered', TIMESTAMPTZ),
      new_savepoint_level: [VARCHAR],
      is_udt_dependent: [VARCHAR, 'NO'],
      ...resultCastColumns(),
    },
  });
}

type Parameter = RoutineParameter & Readonly<{ routine: RoutineEntry; number: number }>;

function parameters(): SystemTable {
  return standardView({
    oid: 13141,
    name: 'parameters',
    items: (context: SystemContext): Parameter[] =>
      routines
        .all(context)
        .flatMap((routine) =>
          routine.parameters.map((each, position) => ({ ...each, routine, number: position + 1 })),
        ),
    columns: {
      ...fullName('specific', ({ routine }: Parameter) => specificNameOf(routine)),
      ordinal_position: [INT4, ({ number }) => number],
      parameter_mode: [VARCHAR, ({ mode }) => MODE_WORDS[mode]],
      ...alike('is_result as_locator', VARCHAR, 'NO'),
      parameter_name: [NAME, ({ name }) => name],
      data_type: [VARCHAR, ({ type }, context) => dataTypeNamed(type, context)],
      ...unmodifiedColumns(),
      ...fullName('udt', ({ type }: Parameter, catalog) => nameOfType(catalog.type(type), catalog)),
      ...descriptorColumns(({ number }: Parameter) => number),
      parameter_default: [VARCHAR, parameterDefault],
    },
  });
}

type Firing = Trigger & Readonly<{ event: TriggerEvent }>;

/** Its place among the triggers that fire at the same moment. */
function actionOrderOf(
  { oid, table, event, timing, forEachRow }: Firing,
  { catalog }: SystemContext,
): number {
  const peers = catalog
    .triggersOf({ oid: table })
    .filter(
      (each) => each.events.includes(event) && each.timing === timing && each.forEachRow === forEachRow,
    );
  return peers.findIndex((each) => each.oid === oid) + 1;
}

function triggerViews(): SystemTable[] {
  const trigger = fullName('trigger', (each: Named) => each);
  const table = fullName('event_object', relationOfTrigger, 'table');
  const columnsOf = (each: Trigger, catalog: Catalog): string[] =>
    each.columns.map((number) => columnNumbered(relationOfTrigger(each, catalog), number).name);
  return [
    standardView({
      oid: 13142,
      name: 'triggers',
      items: ({ catalog }: SystemContext): Firing[] =>
        catalog
          .all('trigger')
          .flatMap((each) =>
            each.events.filter((event) => event !== 'truncate').map((event) => ({ ...each, event })),
          ),
      columns: {
        ...trigger,
        event_manipulation: [VARCHAR, ({ event }) => event.toUpperCase()],
        ...table,
        action_order: [INT4, actionOrderOf],
        action_condition: [VARCHAR, triggerCondition],
        action_statement: [VARCHAR, triggerAction],
        action_orientation: [VARCHAR, ({ forEachRow }) => (forEachRow ? 'ROW' : 'STATEMENT')],
        action_timing: [VARCHAR, ({ timing }) => TIMINGS[timing]],
        action_reference_old_table: [NAME, ({ oldTable }) => oldTable],
        action_reference_new_table: [NAME, ({ newTable }) => newTable],
        ...alike('action_reference_old_row action_reference_new_row', NAME),
        created: [TIMESTAMPTZ],
      },
    }),
    standardView({
      oid: 13143,
      name: 'triggered_update_columns',
      items: ({ catalog }: SystemContext) =>
        catalog
          .all('trigger')
          .flatMap((each) => columnsOf(each, catalog).map((column) => ({ ...each, column }))),
      columns: { ...trigger, ...table, event_object_column: [NAME, ({ column }) => column] },
    }),
  ];
}

export function routineViews(): SystemTable[] {
  return [routinesView(), parameters(), ...triggerViews()];
}
