/** Users and their privileges. Everything is reported as the first user's, with every privilege on it. */
import { NAME, VARCHAR } from '@minisql/types';
import type { SystemTable } from '../../environment.js';
import type { SystemContext } from '../context.js';
import { type Columns, OWN_NAME, OWNER_NAME } from '../define-table.js';
import { attributesOf } from '../entries/attributes.js';
import { fullName, type Named, standardView, yesOrNo } from './standard-columns.js';
import { tablesAndViews } from './tables.js';

type Grant = Readonly<{ table: Named; privilege: string; column?: string }>;

const COLUMN_PRIVILEGES: readonly string[] = ['INSERT', 'SELECT', 'UPDATE', 'REFERENCES'];
const TABLE_PRIVILEGES: readonly string[] = [...COLUMN_PRIVILEGES, 'DELETE', 'TRUNCATE', 'TRIGGER'];

function tableGrants(context: SystemContext): Grant[] {
  return tablesAndViews(context).flatMap((table) =>
    TABLE_PRIVILEGES.map((privilege) => ({ table, privilege })),
  );
}

function columnGrants(context: SystemContext): Grant[] {
  return tablesAndViews(context).flatMap((table) =>
    attributesOf(table, context).flatMap(({ name }) =>
      COLUMN_PRIVILEGES.map((privilege) => ({ table, privilege, column: name })),
    ),
  );
}

export function privilegeViews(): SystemTable[] {
  const parties: Columns<Grant> = {
    grantor: OWNER_NAME,
    grantee: OWNER_NAME,
    ...fullName('table', ({ table }: Grant) => table),
  };
  const terms: Columns<Grant> = {
    privilege_type: [VARCHAR, ({ privilege }) => privilege],
    is_grantable: [VARCHAR, 'YES'],
  };
  const onTables = {
    items: tableGrants,
    columns: {
      ...parties,
      ...terms,
      with_hierarchy: yesOrNo(({ privilege }: Grant) => privilege === 'SELECT'),
    },
  };
  const columns: Columns<Grant> = { ...parties, column_name: [NAME, ({ column }) => column], ...terms };
  return [
    standardView({ oid: 13160, name: 'table_privileges', ...onTables }),
    standardView({ oid: 13161, name: 'role_table_grants', ...onTables }),
    standardView({ oid: 13162, name: 'column_privileges', items: columnGrants, columns }),
    standardView({ oid: 13163, name: 'role_column_grants', items: columnGrants, columns }),
    standardView({
      oid: 13164,
      name: 'enabled_roles',
      live: true,
      items: (context: SystemContext) => context.roles(),
      columns: { role_name: OWN_NAME },
    }),
  ];
}
