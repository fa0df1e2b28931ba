/** `LIKE table` in CREATE TABLE. The copied columns keep their names, so stored SQL over them stays valid. */
import { columnNumbered, type Index, type StoredSql, type Table, type TableColumn } from '@minisql/catalog';
import type { LikeClause, LikeOption } from '@minisql/parser';
import { requireRelation } from '../lookup.js';
import { claimConstraintName } from '../namespace.js';
import { refused, unsuitableRelation } from '../refusals.js';
import type { SchemaChange } from '../schema-change.js';
import { plainColumn, withIdentity } from './columns.js';
import { nameForIndex } from './indexes.js';
import { addKeyWithIndex } from './keys.js';

export interface Likeness {
  readonly columns: readonly TableColumn[];
  /** Copies what needs the new table to be in the catalog. */
  complete(table: Table): void;
}

type Model = Readonly<{ oid: number; rowType?: number; columns: readonly TableColumn[] }>;

function modelOf(change: SchemaChange, { table: name }: LikeClause): Model {
  const { catalog, path } = change;
  const owner = catalog.typeOwner(catalog.findType(name, path)?.oid ?? 0);
  if (owner?.kind === 'composite') return owner;
  const relation = requireRelation(change, name, 'access share');
  if (relation.kind === 'table' || relation.kind === 'view') return relation;
  throw unsuitableRelation(relation, `relation "${relation.name}" is invalid in LIKE clause`);
}

class Copier {
  constructor(
    private readonly change: SchemaChange,
    private readonly model: Model,
    private readonly table: Table,
    private readonly firstNumber: number,
    private readonly including: readonly LikeOption[],
  ) {}

  copyAll(): void {
    for (const column of this.model.columns) this.copyColumnValue(column);
    if (this.including.includes('constraints')) this.copyChecks();
    if (!this.including.includes('indexes')) return;
    for (const index of this.change.catalog.indexesOf(this.model)) this.copyIndex(index);
  }

  private readonly number = (old: number): number =>
    this.firstNumber + this.model.columns.findIndex((column) => column.number === old);

  private sql({ sql, dependencies }: StoredSql): StoredSql {
    if (dependencies.some(({ oid }) => oid === this.model.rowType))
      throw refused('cannot convert whole-row table reference');
    const moved = dependencies.map((each) =>
      each.oid === this.model.oid && each.column !== undefined
        ? { oid: this.table.oid, column: this.number(each.column) }
        : each,
    );
    return { sql, dependencies: moved };
  }

  private comment(original: Readonly<{ comment?: string }>): string | undefined {
    return this.including.includes('comments') ? original.comment : undefined;
  }

  private copyColumnValue(original: TableColumn): void {
    const { change, table, including } = this;
    let column = {
      ...columnNumbered(table, this.number(original.number)),
      comment: this.comment(original),
    } as TableColumn;
    if (including.includes('defaults')) column = { ...column, default: original.default };
    if (original.generated && including.includes('generated'))
      column = { ...column, generated: this.sql(original.generated) };
    if (original.identity && including.includes('identity')) {
      const mode = original.identity.always ? 'always' : 'by default';
      column = withIdentity(
        change,
        table,
        column,
        { mode, options: [] },
        change.catalog.get('sequence', original.identity.sequence),
      );
    }
    change.putColumn(table, column);
  }

  private placed(
    original: Readonly<{ comment?: string }>,
  ): Pick<Index, 'oid' | 'schema' | 'table' | 'comment'> {
    return {
      oid: this.change.newOid(),
      schema: this.table.schema,
      table: this.table.oid,
      comment: this.comment(original),
    };
  }

  private copyChecks(): void {
    for (const check of this.change.catalog.constraintsOf(this.model)) {
      if (check.type !== 'check') continue;
      claimConstraintName(this.change, this.table, check.name);
      const columns = check.columns.map(this.number);
      this.change.put({
        ...check,
        ...this.placed(check),
        columns,
        condition: this.sql(check.condition),
        validated: true,
      });
    }
  }

  private copyIndex(original: Index): void {
    const { change } = this;
    const index: Index = {
      ...original,
      ...this.placed(original),
      keys: original.keys.map((key) => ({
        ...key,
        column: key.column && this.number(key.column),
        expression: key.expression && this.sql(key.expression),
      })),
      include: original.include.map(this.number),
      predicate: original.predicate && this.sql(original.predicate),
    };
    const table = change.current(this.table);
    if (original.constraint === null) {
      change.put({ ...index, name: nameForIndex(change, table, index, 'idx') });
      return;
    }
    const constraint = change.catalog.get('constraint', original.constraint);
    addKeyWithIndex(change, table, index, {
      ...constraint,
      name: null,
      primary: constraint.type === 'primaryKey',
    });
  }
}

export function likenessOf(change: SchemaChange, clause: LikeClause, firstNumber: number): Likeness {
  const model = modelOf(change, clause);
  const columns = model.columns.map(({ name, type, modifier, notNull, collation }, position) => ({
    ...plainColumn({ name, type: change.catalog.type(type), modifier }, firstNumber + position),
    notNull,
    collation,
  }));
  return {
    columns,
    complete: (table) => new Copier(change, model, table, firstNumber, clause.including).copyAll(),
  };
}
