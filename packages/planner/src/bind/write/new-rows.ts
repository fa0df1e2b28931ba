/** Turns the values that INSERT, MERGE or COPY gives for some columns into whole rows. */
import type { TableColumn } from '@minisql/catalog';
import { type Span, SqlError, SqlState } from '@minisql/errors';
import type * as ast from '@minisql/parser';
import { constant } from '../../plan/build.js';
import type { Expr } from '../../plan/expression.js';
import type { Assignments } from '../../plan/plan.js';
import { errorAt, syntaxError } from '../errors.js';
import type { Scope } from '../scope.js';
import { bindDefault } from '../table-expressions.js';
import { assigned, refusePartialDefault } from './assignments.js';
import { type WriteTarget, type WrittenColumn, writtenColumn } from './target.js';
import { viewDefaultAt } from './updatable-views.js';

type Place = WrittenColumn & Readonly<{ node: ast.ColumnTarget }>;
type Head = Pick<ast.Insert, 'columns' | 'overriding' | 'span'>;

/** Two columns of a view can stand for one of the table. */
function refuseAliasedPlaces(places: readonly Place[]): void {
  for (const { position, node, definition } of places) {
    if (places.some((other) => other.position === position && other.node.name !== node.name))
      throw syntaxError(`multiple assignments to same column "${definition.name}"`, node.span);
  }
}

export class NewRows {
  readonly places: readonly Place[];
  readonly #defaults = new Map<number, Expr | null>();

  /** `width` is how many values each row gives. */
  constructor(
    private readonly target: WriteTarget,
    private readonly head: Head,
    width: number,
    private readonly scope: Scope,
  ) {
    const { columns, span } = head;
    const unnamed = (name: string): ast.ColumnTarget => ({ kind: 'columnTarget', span, name, path: [] });
    const nodes =
      columns.length > 0 ? columns : target.item.columns.slice(0, width).map(({ name }) => unnamed(name));
    this.places = nodes.map((node, index) => {
      const first = nodes.findIndex(({ name }) => name === node.name);
      if (first < index && (node.path.length === 0 || nodes[first].path.length === 0)) {
        throw errorAt(SqlState.duplicateColumn, `column "${node.name}" specified more than once`, node.span);
      }
      return { ...writtenColumn(target, node.name, node.span), node };
    });
    if (target.views.length > 0) refuseAliasedPlaces(this.places);
    if (width > nodes.length) throw syntaxError('INSERT has more expressions than target columns', span);
    if (width < nodes.length)
      throw syntaxError('INSERT has more target columns than expressions', nodes[width].span);
  }

  defaultAt(position: number): Expr | null {
    if (!this.#defaults.has(position)) {
      const definition = this.target.source.table.columns[position];
      const ofView = viewDefaultAt(this.target.views, position);
      const isOverridden = ofView !== undefined && this.#takes(definition, this.head.span);
      const column = isOverridden ? { ...definition, identity: null, default: ofView } : definition;
      this.#defaults.set(position, bindDefault(column, this.scope));
    }
    return this.#defaults.get(position) ?? null;
  }

  /** A value for each of the table's columns, from those given, where null stands for DEFAULT. */
  row(given: readonly (Expr | null)[]): Assignments {
    const { columns } = this.target.source;
    const values = new Array<Expr | null>(columns.length).fill(null);
    for (let index = 0; index < given.length; index++) {
      const { position, node } = this.places[index];
      const value = given[index];
      if (value === null) {
        refusePartialDefault(node);
      } else if (this.#takes(this.places[index].definition, value.span)) {
        const column = columns[position];
        values[position] = assigned(
          column,
          values[position] ?? constant(column.type, null),
          node.path,
          value,
          this.scope,
        );
      }
    }
    return values.map((value, position) => value ?? this.defaultAt(position));
  }

  /** Whether a given value is used, since OVERRIDING USER VALUE sets it aside. */
  #takes({ name, identity, generated }: TableColumn, span: Span | undefined): boolean {
    const { overriding } = this.head;
    if (identity && overriding !== null) return overriding === 'system';
    if (!generated && !identity?.always) return true;
    const kind = generated ? 'a generated column' : 'an identity column defined as GENERATED ALWAYS';
    throw new SqlError(SqlState.generatedAlways, `cannot insert a non-DEFAULT value into column "${name}"`, {
      span,
      detail: `Column "${name}" is ${kind}.`,
      hint: generated ? undefined : 'Use OVERRIDING SYSTEM VALUE to override.',
    });
  }
}
