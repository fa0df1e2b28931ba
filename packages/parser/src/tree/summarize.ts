import type { Expr, Node, QualifiedName, Statement } from '../ast/index.js';
import { formatExpression } from '../format/format.js';
import { dotted } from '../format/printer.js';
import { walk } from './walk.js';

/** What a statement names, as SQL text and without repeats. No schema is consulted, so `*` stays `*`. */
export interface Summary {
  readonly kind: Statement['kind'];
  /** Tables and views. The names that WITH defines are left out. */
  readonly tables: readonly string[];
  readonly columns: readonly string[];
  /** The parts that AND joins in each WHERE, ON and HAVING. */
  readonly conditions: readonly string[];
}

const TABLE_OBJECTS: readonly string[] = [
  'table',
  'view',
  'materialized view',
  'column',
  'constraint',
  'trigger',
];

function tablesOf(node: Node): readonly QualifiedName[] {
  switch (node.kind) {
    case 'table':
    case 'createTable':
    case 'createTableAs':
    case 'createView':
    case 'refreshMaterializedView':
    case 'maintenanceTarget':
      return [node.name];
    case 'alterTable':
      return TABLE_OBJECTS.includes(node.objectType) ? [node.name] : [];
    case 'createIndex':
    case 'createTrigger':
    case 'foreignKey':
    case 'likeTable':
      return [node.table];
    case 'truncate':
    case 'lock':
      return node.tables;
    case 'copy':
      return node.relation.kind === 'name' ? [node.relation] : [];
    case 'drop':
      return TABLE_OBJECTS.includes(node.objectType) ? node.objects.map((object) => object.name) : [];
    default:
      return 'object' in node && TABLE_OBJECTS.includes(node.objectType) ? [node.object.name] : [];
  }
}

function columnsOf(node: Node): readonly string[] {
  switch (node.kind) {
    case 'column':
    case 'star':
      return [formatExpression(node)];
    case 'columnTarget':
    case 'columnDefinition':
      return [dotted([node.name])];
    case 'join':
      return node.using.map((name) => dotted([name]));
    case 'copy':
    case 'key':
    case 'foreignKey':
      return node.columns.map((name) => dotted([name]));
    default:
      return 'column' in node && typeof node.column === 'string' ? [dotted([node.column])] : [];
  }
}

function conjuncts(condition: Expr | null): readonly Expr[] {
  if (condition === null) return [];
  return condition.kind === 'logical' && condition.operator === 'and'
    ? condition.operands.flatMap(conjuncts)
    : [condition];
}

function conditionsOf(node: Node): readonly Expr[] {
  const clauses = [
    'on' in node ? node.on : null,
    'where' in node ? node.where : null,
    'having' in node ? node.having : null,
  ];
  return clauses.flatMap(conjuncts);
}

/** The names of one WITH clause, of which those before `visibleCount` can be used, and the clauses around it. */
type Scope = Readonly<{ places: ReadonlyMap<string, number>; visibleCount: number; outer: Scope }> | null;

function isDefined(name: string, scope: Scope): boolean {
  if (scope === null) return false;
  return (
    (scope.places.get(name) ?? Number.POSITIVE_INFINITY) < scope.visibleCount || isDefined(name, scope.outer)
  );
}

/** The scope of a node's children. */
function scopeWithin(node: Node, outer: Scope): Scope {
  if (!('with' in node) || node.with === null) return outer;
  const places = new Map(node.with.tables.map(({ name }, place) => [name, place]));
  return { places, visibleCount: node.with.tables.length, outer };
}

/** The scope in which `node` stands, given that of its parent's children. */
function scopeAt(node: Node, parent: Node | null, scope: Scope): Scope {
  if (scope !== null && node.kind === 'commonTable' && parent?.kind === 'with' && !parent.recursive)
    return { ...scope, visibleCount: scope.places.get(node.name) ?? 0 };
  // The table that a statement writes is never one that WITH defines.
  return parent !== null && 'table' in parent && node === parent.table ? null : scope;
}

export function summarize(statement: Statement): Summary {
  const tables = new Set<string>();
  const columns = new Set<string>();
  const conditions = new Set<string>();
  const scopes = new Map<Node | null, Scope>();
  walk(statement, (node, parent) => {
    const scope = scopeAt(node, parent, scopes.get(parent) ?? null);
    scopes.set(node, scopeWithin(node, scope));
    for (const { database, schema, name } of tablesOf(node)) {
      if (schema !== null || !isDefined(name, scope)) tables.add(dotted([database, schema, name]));
    }
    for (const column of columnsOf(node)) columns.add(column);
    for (const condition of conditionsOf(node)) conditions.add(formatExpression(condition));
  });
  return { kind: statement.kind, tables: [...tables], columns: [...columns], conditions: [...conditions] };
}
