/** What each name in a query turned out to mean, and so what the query depends on. */
import type { Catalog, CatalogRelation } from '@minisql/catalog';
import type { Span } from '@minisql/errors';
import type { SqlFunction } from '@minisql/functions';
import type * as ast from '@minisql/parser';
import type { SqlType, Value } from '@minisql/types';
import type { BindObserver, ResolvedColumn, SystemTable } from '../../environment.js';
import { ownerOfRowType, type RowTypeOwner } from '../types/uses.js';
import { Mentions } from './expressions.js';

type ColumnPair = readonly [ResolvedColumn, ResolvedColumn];

/** A node that has children is found by its span, which outlives the rewriting of those children. */
export class Findings implements BindObserver {
  readonly mentions: Mentions;
  readonly relations = new Map<ast.TableRef, CatalogRelation | SystemTable>();
  readonly columns = new Map<ast.ColumnRef, ResolvedColumn>();
  readonly stars = new Map<ast.Expr, readonly ResolvedColumn[]>();
  readonly types = new Map<ast.TypeName, SqlType>();
  readonly records = new Map<Span, RowTypeOwner>();
  readonly joins = new Map<Span, readonly ColumnPair[]>();
  readonly calls = new Map<Span, SqlFunction>();
  readonly literals = new Map<Span | undefined, Readonly<{ type: SqlType; value: Value }>>();

  constructor(private readonly catalog: Catalog) {
    this.mentions = new Mentions(catalog);
  }

  relation(node: ast.TableRef, relation: CatalogRelation | SystemTable): void {
    this.relations.set(node, relation);
    this.mentions.add({ oid: relation.oid });
  }

  column(node: ast.ColumnRef, column: ResolvedColumn): void {
    this.columns.set(node, column);
    this.#mention([column]);
  }

  star(node: ast.Star, columns: readonly ResolvedColumn[]): void {
    this.stars.set(node, columns);
    this.#mention(columns);
  }

  field({ span, name }: ast.FieldAccess, record: SqlType): void {
    const owner = ownerOfRowType(this.catalog, record);
    if (!owner) return;
    this.records.set(span, owner);
    for (const column of owner.columns) {
      if (name === null || name === column.name) this.mentions.add({ oid: owner.oid, column: column.number });
    }
  }

  using(node: ast.Join, pairs: readonly ColumnPair[]): void {
    this.joins.set(node.span, pairs);
    this.#mention(pairs.flat());
  }

  type(node: ast.TypeName, type: SqlType): void {
    this.types.set(node, type);
    this.mentions.addType(type);
  }

  call(node: ast.FunctionCall, callee: SqlFunction): void {
    this.calls.set(node.span, callee);
    this.mentions.addCallee(callee);
  }

  literal(span: Span | undefined, type: SqlType, value: Value): void {
    this.literals.set(span, { type, value });
    this.mentions.addConstant(type, value);
  }

  constraint(oid: number): void {
    this.mentions.add({ oid });
  }

  #mention(columns: readonly ResolvedColumn[]): void {
    for (const { origin } of columns) {
      if (origin)
        this.mentions.add({
          oid: origin.relation.oid,
          column: origin.relation.columns[origin.position].number,
        });
    }
  }
}
