/**
 * Rewrites a query so that it keeps its meaning whatever else comes to exist: names are qualified, stars
 * and NATURAL are spelled out. The names are taken from a catalog that may be newer than the findings,
 * which is how a rename reaches the views that it affects.
 */
import { type Catalog, type CatalogRelation, columnNumbered, type Table, type View } from '@minisql/catalog';
import type { Span } from '@minisql/errors';
import type * as ast from '@minisql/parser';
import { transform, walk } from '@minisql/parser';
import type { ValueContext } from '@minisql/types';
import { outputNameOf } from '../../bind/query/output-name.js';
import type { ResolvedColumn } from '../../environment.js';
import type { RowTypeOwner } from '../types/uses.js';
import { namesObject } from './expressions.js';
import type { Findings } from './findings.js';

/** The names that stand for different FROM items in different places, so that qualifying by one could mislead. */
function reusedAliases(query: ast.Query): Set<string> {
  const meanings = new Map<string, unknown>();
  const reused = new Set<string>();
  const note = (name: string, meaning: unknown): void => {
    if ((meanings.get(name) ?? meaning) !== meaning) reused.add(name);
    meanings.set(name, meaning);
  };
  walk(query, (node, parent) => {
    if (node.kind === 'table')
      note(
        node.alias?.name ?? node.name.name,
        JSON.stringify([node.name.schema, node.name.name, node.alias?.columns]),
      );
    else if (node.kind === 'alias' && parent?.kind !== 'table') note(node.name, node);
  });
  return reused;
}

function areNameable(columns: readonly ResolvedColumn[]): boolean {
  const clash = (one: ResolvedColumn, other: ResolvedColumn): boolean =>
    one !== other && one.name === other.name && (one.qualifier === null || one.qualifier === other.qualifier);
  return !columns.some((one) => columns.some((other) => clash(one, other)));
}

/** Short enough for an alias to fit in 63 bytes, whatever its characters. */
const ALIAS_STEM_LENGTH = 18;

export class Qualifier {
  readonly #reused: ReadonlySet<string>;
  /** The tables whose columns keep their old names, through a list of aliases. */
  readonly #pinned = new Set<ast.TableRef | null>();
  /** Aliases for the tables that share a name with one of another schema. */
  readonly #aliases = new Map<ast.TableRef | null, string>();
  /** The names that targets and functions in FROM give to what they produce. */
  readonly #givenNames = new Map<Span, string>();

  constructor(
    private readonly query: ast.Query,
    private readonly findings: Findings,
    private readonly catalog: Catalog,
    private readonly context: ValueContext,
    /** Aliases then give every column the name that it had, and a new column one that is in nobody's way. */
    private readonly pinsAll: boolean,
  ) {
    this.#reused = reusedAliases(query);
    const bare = [...findings.relations].filter(
      ([node, { kind }]) => !node.alias && (kind === 'table' || kind === 'view'),
    );
    for (const [node, { name, oid }] of bare) {
      const namesakes = new Set(bare.flatMap(([, other]) => (other.name === name ? other.oid : [])));
      if (namesakes.size > 1)
        this.#aliases.set(node, `${name.slice(0, ALIAS_STEM_LENGTH)}_${[...namesakes].indexOf(oid) + 1}`);
    }
    for (const { origin, name } of [...findings.joins.values()].flat(2)) {
      if (origin && this.#newName(origin) !== name) this.#pinned.add(origin.node);
    }
    walk(query, (node) => {
      if (node.kind === 'table' && (pinsAll || node.alias?.columns.length)) this.#pinned.add(node);
      if (node.kind === 'target') this.#givenNames.set(node.span, outputNameOf(node.expression));
      if (node.kind === 'functionTable')
        this.#givenNames.set(node.span, outputNameOf(node.functions[0].call));
    });
  }

  get hasAddedAliases(): boolean {
    return this.#aliases.size > 0;
  }

  rewrite(): ast.Query {
    return transform(this.query, (node) => this.#node(node));
  }

  #node(node: ast.Node): ast.Node | undefined {
    switch (node.kind) {
      case 'table':
        return this.#table(node);
      case 'column':
        return this.#column(node);
      case 'type':
        return this.#type(node);
      case 'call':
        return this.#call(node);
      case 'string':
        return this.#literal(node);
      case 'join':
        return this.#join(node);
      case 'field':
        return this.#field(node);
      case 'row':
        return {
          ...node,
          fields: node.fields.flatMap(
            (field) => this.#expansion(field)?.map(({ expression }) => expression) ?? field,
          ),
        };
      case 'select':
        return { ...node, targets: node.targets.flatMap((target) => this.#targets(target)) };
      case 'functionTable': {
        const name = this.#lostName(node.span, node.functions[0].call);
        return name === null || node.alias
          ? node
          : { ...node, alias: { kind: 'alias', span: node.span, name, columns: [] } };
      }
      default:
        return undefined;
    }
  }

  #placeOf(object: Readonly<{ schema: number; name: string }>): Readonly<{ schema: string; name: string }> {
    return { schema: this.catalog.schemaOf(object).name, name: object.name };
  }

  #extensionSchema(name: string | undefined): string | null {
    const extension = name === undefined ? undefined : this.catalog.findExtension(name);
    return extension ? this.catalog.schemaOf(extension).name : null;
  }

  #newName({ relation, position }: Readonly<{ relation: RowTypeOwner; position: number }>): string {
    return columnNumbered(this.catalog.get(relation.kind, relation.oid), relation.columns[position].number)
      .name;
  }

  #columnAliases(node: ast.TableRef, old: Table | View): string[] {
    if (!this.#pinned.has(node)) return [];
    const { columns } = this.catalog.get(old.kind, old.oid);
    const names = columns.map(({ name, number }) => {
      const position = old.columns.findIndex((column) => column.number === number);
      return (
        node.alias?.columns[position] ??
        old.columns[position]?.name ??
        (this.pinsAll ? `added_${number}` : name)
      );
    });
    return names.slice(0, names.findLastIndex((name, position) => name !== columns[position].name) + 1);
  }

  #table(node: ast.TableRef): ast.TableRef {
    const old = this.findings.relations.get(node);
    if (!old) return node;
    if (old.kind === 'systemTable') return { ...node, name: { ...node.name, schema: old.schema } };
    const place = this.#placeOf(this.catalog.object(old.oid) as CatalogRelation);
    const columns = 'columns' in old ? this.#columnAliases(node, old) : (node.alias?.columns ?? []);
    const name = node.alias?.name ?? this.#aliases.get(node) ?? old.name;
    const needsAlias = node.alias !== null || name !== place.name || columns.length > 0;
    return {
      ...node,
      name: { ...node.name, ...place, database: null },
      alias: needsAlias ? { kind: 'alias', span: node.span, name, columns } : null,
    };
  }

  #reference({ qualifier, name, origin }: ResolvedColumn, span: Span): ast.ColumnRef {
    const follows = origin !== null && origin.node !== null && !this.#pinned.has(origin.node);
    const alias = qualifier === origin?.relation.name ? this.#aliases.get(origin.node) : undefined;
    return {
      kind: 'column',
      span,
      qualifiers: qualifier === null ? [] : [alias ?? qualifier],
      name: follows ? this.#newName(origin) : name,
    };
  }

  #column(node: ast.ColumnRef): ast.ColumnRef {
    const column = this.findings.columns.get(node);
    if (!column) return node;
    const reference = this.#reference(column, node.span);
    const [qualifier] = reference.qualifiers;
    const mayMislead = qualifier === undefined || this.#reused.has(qualifier);
    return mayMislead ? { ...reference, qualifiers: node.qualifiers } : reference;
  }

  /** The name that an expression gave before it was rewritten, if it no longer does. */
  #lostName(span: Span, expression: ast.Expr): string | null {
    const name = this.#givenNames.get(span) ?? null;
    return name === outputNameOf(expression) ? null : name;
  }

  #field(node: ast.FieldAccess): ast.FieldAccess {
    const relation = this.findings.records.get(node.span);
    const position = relation?.columns.findIndex(({ name }) => name === node.name) ?? -1;
    return relation && position >= 0 ? { ...node, name: this.#newName({ relation, position }) } : node;
  }

  /** What `*`, `table.*` or `(record).*` stands for, each part with the name that it gave. */
  #expansion(
    node: ast.Expr,
  ): Readonly<{ expression: ast.ColumnRef | ast.FieldAccess; name: string }>[] | undefined {
    if (node.kind === 'field' && node.name === null) {
      const columns = this.findings.records.get(node.span)?.columns;
      return columns?.map(({ name }) => ({ expression: this.#field({ ...node, name }), name }));
    }
    const columns = this.findings.stars.get(node);
    if (!columns || !areNameable(columns)) return undefined;
    return columns.map((column) => ({ expression: this.#reference(column, node.span), name: column.name }));
  }

  #targets(target: ast.Target): ast.Target[] {
    const expanded = this.#expansion(target.expression)?.map(({ expression, name }) => ({
      ...target,
      expression,
      alias: expression.name === name ? null : name,
    }));
    return expanded ?? [{ ...target, alias: target.alias ?? this.#lostName(target.span, target.expression) }];
  }

  #type(node: ast.TypeName): ast.TypeName {
    const type = this.findings.types.get(node);
    if (!type) return node;
    const owner = this.catalog.typeOwner(type.oid);
    if (!owner) return { ...node, name: type.name, schema: this.#extensionSchema(type.extension) };
    return {
      ...node,
      ...this.#placeOf(owner),
      arrayDimensions: type.oid === owner.arrayType ? 1 : node.arrayDimensions,
    };
  }

  #call(node: ast.FunctionCall): ast.FunctionCall {
    const callee = this.findings.calls.get(node.span);
    const routine = this.catalog.object(callee?.oid ?? 0);
    if (routine?.kind === 'routine') return { ...node, ...this.#placeOf(routine) };
    return { ...node, schema: this.#extensionSchema(callee?.extension) ?? node.schema };
  }

  /** A literal is fixed as it was read: `'now'`, a label and a sequence's name may all mean something else later. */
  #literal(node: Extract<ast.Literal, { kind: 'string' }>): ast.Literal {
    const { type, value = null } = this.findings.literals.get(node.span) ?? {};
    if (!type || value === null) return node;
    if (this.catalog.typeOwner(type.oid))
      return { ...node, value: this.catalog.type(type.oid).format(value, this.context) };
    return namesObject(type) || type.category === 'D'
      ? { ...node, value: type.format(value, this.context) }
      : node;
  }

  #join(node: ast.Join): ast.Join {
    if (!node.natural) return node;
    const using = (this.findings.joins.get(node.span) ?? []).map(([left]) => left.name);
    return {
      ...node,
      natural: false,
      using,
      on: using.length > 0 ? null : { kind: 'boolean', span: node.span, value: true },
    };
  }
}
