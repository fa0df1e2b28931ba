/** MiniSQL has no privileges: every user holds them all, on every object that exists. */
import { invalidParameter, SqlError, SqlState } from '@minisql/errors';
import type { SqlFunction } from '@minisql/functions';
import { BOOLEAN, type Datum, INT2, NAME, type ObjectClass, OID, type SqlType, TEXT } from '@minisql/types';
import type { SystemContext } from '../context.js';
import { columnsOfClass } from '../entries/attributes.js';
import { classWithOid } from '../entries/classes.js';
import { objectNamesOf, requireClass } from '../object-names.js';
import { inquiry } from './define.js';

/** Takes names or OIDs. An unknown name is an error, and an unknown OID gives false. */
type Exists = (context: SystemContext, ...object: (string | number)[]) => boolean;

function existsAs(objectClass: ObjectClass): Exists {
  return (context, object) => {
    const names = objectNamesOf(context);
    return (
      names.nameOf(objectClass, typeof object === 'string' ? names.oidOf(objectClass, object) : object) !==
      undefined
    );
  };
}

function existsAmong(
  noun: string,
  code: string,
  list: (context: SystemContext) => readonly Readonly<{ oid: number; name: string }>[],
): Exists {
  return (context, object) => {
    const exists = list(context).some(({ oid, name }) => object === oid || object === name);
    if (!exists && typeof object === 'string') throw new SqlError(code, `${noun} "${object}" does not exist`);
    return exists;
  };
}

const roleExists = existsAmong('role', SqlState.undefinedObject, (context) => [
  ...context.roles(),
  { oid: 0, name: 'public' },
]);
const schemaExists = existsAmong('schema', SqlState.invalidSchemaName, ({ catalog }) =>
  catalog.all('schema'),
);
const databaseExists = existsAmong('database', SqlState.invalidCatalogName, (context) => context.databases());

const columnExists: Exists = (context, table, column) => {
  const entry = typeof table === 'string' ? requireClass(table, context) : classWithOid(table, context);
  if (!entry) return false;
  const exists = columnsOfClass(entry, context).some(
    ({ name, number }) => column === name || column === number,
  );
  if (exists || typeof column === 'number') return exists;
  throw new SqlError(
    SqlState.undefinedColumn,
    `column "${column}" of relation "${entry.name}" does not exist`,
  );
};

function checkPrivileges(text: string, known: readonly string[]): void {
  const unknown = text.split(',').find(
    (each) =>
      !known.includes(
        each
          .trim()
          .toLowerCase()
          .replace(/ with (grant|admin) option$/, ''),
      ),
  );
  if (unknown !== undefined) throw invalidParameter(`unrecognized privilege type: "${unknown.trim()}"`);
}

const BY_NAME_OR_OID: readonly (readonly SqlType[])[] = [[TEXT], [OID]];
const USER_FORMS: readonly (readonly SqlType[])[] = [[], [NAME], [OID]];

/** One overload for each way to name the user, if at all, and the object. */
function family(
  name: string,
  privileges: string,
  exists: Exists,
  objectForms = BY_NAME_OR_OID,
): SqlFunction[] {
  return USER_FORMS.flatMap((user) =>
    objectForms.map((object) =>
      inquiry(
        name,
        [...user, ...object, TEXT] as readonly SqlType[],
        BOOLEAN,
        (context, ...args: Datum[]) => {
          const names = args as (string | number)[];
          if (user.length > 0) roleExists(context, names[0]);
          checkPrivileges(String(names[user.length + object.length]), privileges.split(' '));
          return exists(context, ...names.slice(user.length)) || null;
        },
      ),
    ),
  );
}

const COLUMN_PRIVILEGES = 'select insert update references';
const COLUMN_FORMS = BY_NAME_OR_OID.flatMap((table) => [TEXT, INT2].map((column) => [...table, column]));

export const privilegeFunctions: readonly SqlFunction[] = [
  ...family('has_table_privilege', `${COLUMN_PRIVILEGES} delete truncate trigger`, existsAs('regclass')),
  ...family('has_any_column_privilege', COLUMN_PRIVILEGES, existsAs('regclass')),
  ...family('has_column_privilege', COLUMN_PRIVILEGES, columnExists, COLUMN_FORMS),
  ...family('has_sequence_privilege', 'usage select update', existsAs('regclass')),
  ...family('has_function_privilege', 'execute', existsAs('regprocedure')),
  ...family('has_type_privilege', 'usage', existsAs('regtype')),
  ...family('has_schema_privilege', 'create usage', schemaExists),
  ...family('has_database_privilege', 'create connect temporary temp', databaseExists),
  ...family('pg_has_role', 'member usage', roleExists, [[NAME], [OID]]),
];
