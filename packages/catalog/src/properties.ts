/** What can be read off one object, without a catalog. */
import { assert } from '@minisql/errors';
import type {
  CatalogObject,
  CatalogRelation,
  Index,
  Routine,
  RoutineParameter,
  Table,
  TableColumn,
  TypeDefinition,
  View,
} from './objects.js';

type WithColumns = Readonly<{ columns: readonly TableColumn[] }>;

/** Where the column of that number is in `columns`, and so in storage. */
export function columnPosition({ columns }: WithColumns, number: number): number {
  if (columns[number - 1]?.number === number) return number - 1;
  const position = columns.findIndex((column) => column.number === number);
  assert(position >= 0, `a column numbered ${number}`);
  return position;
}

export function columnNumbered(relation: WithColumns, number: number): TableColumn {
  return relation.columns[columnPosition(relation, number)];
}

export function columnNamed({ columns }: WithColumns, name: string): TableColumn | undefined {
  return columns.find((column) => column.name === name);
}

/** Indexes of the other methods cannot change a result, and exist only in the catalog. */
export function hasStructure(index: Index): boolean {
  return index.method === 'btree' || index.method === 'hash';
}

/** The parameters that tell a routine from others of its name. */
export function inputsOfRoutine({ parameters }: Pick<Routine, 'parameters'>): RoutineParameter[] {
  return parameters.filter(({ mode }) => mode !== 'out' && mode !== 'table');
}

export function outputsOfRoutine({ parameters }: Pick<Routine, 'parameters'>): RoutineParameter[] {
  return parameters.filter(({ mode }) => mode !== 'in' && mode !== 'variadic');
}

export function isRelation(object: CatalogObject): object is CatalogRelation {
  return (
    object.kind === 'table' || object.kind === 'view' || object.kind === 'sequence' || object.kind === 'index'
  );
}

/** An object that brings a type of its name with it. */
export type TypeOwner = Table | View | TypeDefinition;

export function ownsType(object: CatalogObject): object is TypeOwner {
  return 'arrayType' in object;
}

export function typeOidOf(owner: TypeOwner): number {
  return 'rowType' in owner ? owner.rowType : owner.oid;
}

/** An object's own OID, and those of the types that come with it. */
export function oidsOf(object: CatalogObject): number[] {
  return ownsType(object) ? [...new Set([object.oid, typeOidOf(object), object.arrayType])] : [object.oid];
}
