/** What the system relations and functions may ask of the session that reads them. */
import type { Table } from '@minisql/catalog';
import type { Integer } from '@minisql/types';
import type { Builtins, CatalogContext } from '../environment.js';

export interface RoleInfo {
  readonly oid: number;
  readonly name: string;
  readonly superuser: boolean;
  readonly canLogin: boolean;
  readonly createDatabase: boolean;
  readonly createRole: boolean;
  readonly verifier: string | null;
}

export type DatabaseInfo = Readonly<{ oid: number; name: string; isTemplate: boolean }>;

export interface SystemContext extends CatalogContext {
  readonly builtins: Builtins;
  readonly databaseName: string;
  readonly user: string;
  roles(): readonly RoleInfo[];
  databases(): readonly DatabaseInfo[];
  readonly sequences: { state(oid: number): Readonly<{ value: Integer; isCalled: boolean }> };
  /** An estimate. */
  tableSize(table: Table): Readonly<{ rowCount: number; bytes: number }>;
}

/** MiniSQL has no ownership, so the first user is reported as the owner of everything. */
export const OWNER_OID = 10;

export function roleName(oid: number, context: SystemContext): string {
  return context.roles().find((role) => role.oid === oid)?.name ?? `unknown (OID=${oid})`;
}

export function isSuperuser(context: SystemContext): boolean {
  return context.roles().some(({ name, superuser }) => superuser && name === context.user);
}
