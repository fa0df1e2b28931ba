/** The functions that find objects, and tell what they are. */
import { SqlError, SqlState } from '@minisql/errors';
import { defineScalar, defineSet, type SqlFunction } from '@minisql/functions';
import { allKeywords, isBareLabel } from '@minisql/lexer';
import {
  ANY,
  arrayOf,
  BOOLEAN,
  CHAR,
  INT4,
  INT8,
  type Integer,
  NAME,
  type ObjectClass,
  OID,
  REGCLASS,
  REGNAMESPACE,
  REGPROC,
  REGPROCEDURE,
  REGROLE,
  REGTYPE,
  type SqlType,
  TEXT,
} from '@minisql/types';
import { roleName, type SystemContext } from '../context.js';
import { classNamed, classWithOid } from '../entries/classes.js';
import { COLLATIONS } from '../entries/collations.js';
import { commentAt } from '../entries/comments.js';
import { operatorClasses } from '../entries/operator-classes.js';
import { routines } from '../entries/routines.js';
import { isClassVisible, objectNamesOf, visibleRoutines } from '../object-names.js';
import { UTF8_ENCODING } from '../pg-catalog/server.js';
import { lastValueOf } from '../pg-catalog/summaries.js';
import { fields, inquiry } from './define.js';

const NOT_FOUND: readonly string[] = [
  SqlState.undefinedTable,
  SqlState.undefinedObject,
  SqlState.undefinedFunction,
  SqlState.ambiguousFunction,
  SqlState.invalidSchemaName,
];

/** `to_regclass` and its kin give null where the cast would fail to find the object. */
function finder(type: SqlType<number>): SqlFunction {
  return inquiry(`to_${type.name}`, [TEXT], type, (context, text) => {
    try {
      return objectNamesOf(context).oidOf(type.name as ObjectClass, text);
    } catch (error) {
      if (error instanceof SqlError && NOT_FOUND.includes(error.code)) return null;
      throw error;
    }
  });
}

const visibilityFunctions: readonly SqlFunction[] = [
  inquiry('pg_table_is_visible', [OID], BOOLEAN, (context, oid) => {
    const entry = classWithOid(oid, context);
    return entry && isClassVisible(entry, context);
  }),
  inquiry('pg_type_is_visible', [OID], BOOLEAN, ({ catalog, searchPath }, oid) => {
    const type = catalog.typeWithOid(oid);
    return type && catalog.findType({ schema: null, name: type.name }, searchPath)?.oid === oid;
  }),
  inquiry('pg_function_is_visible', [OID], BOOLEAN, (context, oid) => {
    const routine = routines.find(oid, context);
    return routine && visibleRoutines(routine, context).includes(routine);
  }),
  inquiry(
    'pg_collation_is_visible',
    [OID],
    BOOLEAN,
    (_, oid) => COLLATIONS.some((each) => each.oid === oid) || null,
  ),
  inquiry(
    'pg_opclass_is_visible',
    [OID],
    BOOLEAN,
    (context, oid) => operatorClasses.find(oid, context) && true,
  ),
  inquiry(
    'pg_my_temp_schema',
    [],
    OID,
    ({ catalog, searchPath }) => catalog.findSchema(searchPath.temporary)?.oid ?? 0,
  ),
  inquiry('pg_is_other_temp_schema', [OID], BOOLEAN, ({ catalog, searchPath }, oid) => {
    const schema = catalog.object(oid);
    return schema?.kind === 'schema' && schema.temporary && schema.name !== searchPath.temporary;
  }),
];

function commentIn(context: SystemContext, oid: number, table: string): string | null {
  const home = classNamed({ schema: 'pg_catalog', name: table }, context.searchPath, context);
  return home ? commentAt(context.catalog, oid, 0, home.oid) : null;
}

const commentFunctions: readonly SqlFunction[] = [
  inquiry('obj_description', [OID], TEXT, ({ catalog }, oid) => commentAt(catalog, oid, 0)),
  inquiry('obj_description', [OID, NAME], TEXT, commentIn),
  inquiry('col_description', [OID, INT4], TEXT, ({ catalog }, oid, column) =>
    commentAt(catalog, oid, column),
  ),
  // Users and databases take no comments.
  inquiry('shobj_description', [OID, NAME], TEXT, () => null),
];

const KEYWORD_CATEGORIES = {
  unreserved: ['U', 'unreserved'],
  columnName: ['C', 'unreserved (cannot be function or type name)'],
  functionName: ['T', 'reserved (can be function or type name)'],
  reserved: ['R', 'reserved'],
} as const;

const keywords: SqlFunction = defineSet({
  name: 'pg_get_keywords',
  parameters: [],
  returns: fields({ word: TEXT, catcode: CHAR, barelabel: BOOLEAN, catdesc: TEXT, baredesc: TEXT }),
  rows: () =>
    allKeywords().map(({ word, category }) => {
      const [code, description] = KEYWORD_CATEGORIES[category];
      const isBare = isBareLabel(word);
      return [word, code, isBare, description, isBare ? 'can be bare label' : 'requires AS'];
    }),
});

/** Storage parameters are kept as `name=value`. */
const optionsToTable: SqlFunction = defineSet({
  name: 'pg_options_to_table',
  parameters: [arrayOf(TEXT)],
  returns: fields({ option_name: TEXT, option_value: TEXT }),
  rows: (_, options) =>
    options.elements.map((option) => {
      const [name, ...value] = String(option ?? '').split('=');
      return [name, value.length > 0 ? value.join('=') : null];
    }),
});

function sequenceLastValue(context: SystemContext, oid: number): Integer | null {
  const sequence = context.catalog.object(oid);
  if (sequence?.kind === 'sequence') return lastValueOf(sequence, context);
  throw new SqlError(
    SqlState.wrongObjectType,
    `"${classWithOid(oid, context)?.name ?? oid}" is not a sequence`,
  );
}

export const objectFunctions: readonly SqlFunction[] = [
  ...[REGCLASS, REGTYPE, REGNAMESPACE, REGPROC, REGPROCEDURE, REGROLE].map(finder),
  ...visibilityFunctions,
  ...commentFunctions,
  keywords,
  optionsToTable,
  defineScalar({
    name: 'pg_typeof',
    parameters: [ANY],
    returns: REGTYPE,
    volatility: 'stable',
    strict: false,
    runWith: ({ argumentTypes }) => argumentTypes[0].oid,
  }),
  inquiry('pg_get_userbyid', [OID], NAME, (context, oid) => roleName(oid, context)),
  { ...inquiry('pg_sequence_last_value', [REGCLASS], INT8, sequenceLastValue), volatility: 'volatile' },
  inquiry('pg_encoding_to_char', [INT4], NAME, (_, encoding) => (encoding === UTF8_ENCODING ? 'UTF8' : '')),
  inquiry('pg_char_to_encoding', [NAME], INT4, (_, name) =>
    /^(utf-?8|unicode)$/i.test(name) ? UTF8_ENCODING : -1,
  ),
  inquiry('pg_client_encoding', [], NAME, (context) => context.setting('client_encoding')),
  inquiry('getdatabaseencoding', [], NAME, () => 'UTF8'),
];
