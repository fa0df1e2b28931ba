import { columnNumbered } from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import type { SchemaChange } from '../schema-change.js';
import { dependentsOf } from './dependents.js';
import { type DropTarget, describeTarget } from './describe.js';

type Cascaded = Readonly<{ target: DropTarget; cause: DropTarget }>;

function keyOf({ object, part }: DropTarget): string {
  if (!part) return String(object.oid);
  return `${object.oid} ${part.kind} ${part.kind === 'check' ? part.check.oid : part.column.number}`;
}

/** All that must go, and among it what needs CASCADE. What would go anyway never needs it. */
function closureOf(
  { catalog }: SchemaChange,
  targets: readonly DropTarget[],
): Readonly<{ doomed: DropTarget[]; cascaded: Cascaded[] }> {
  const doomed = new Map<string, DropTarget>();
  const waiting: Cascaded[] = [];
  const cascaded: Cascaded[] = [];
  const isDoomed = (target: DropTarget): boolean => {
    const { object, part } = target;
    const column = part?.kind === 'default' && keyOf({ object, part: { ...part, kind: 'column' } });
    return (
      doomed.has(keyOf(target)) || doomed.has(keyOf({ object })) || (column !== false && doomed.has(column))
    );
  };
  const doom = (cause: DropTarget): void => {
    if (isDoomed(cause)) return;
    doomed.set(keyOf(cause), cause);
    for (const { target, automatic } of dependentsOf(catalog, cause)) {
      if (automatic) doom(target);
      else waiting.push({ target, cause });
    }
  };
  for (const target of targets) doom(target);
  for (const each of waiting) {
    if (isDoomed(each.target)) continue;
    cascaded.push(each);
    doom(each.target);
  }
  const stands = ({ object, part }: DropTarget): boolean => !part || !doomed.has(keyOf({ object }));
  return {
    doomed: [...doomed.values()].filter(stands),
    cascaded: cascaded.filter(({ target }) => stands(target)),
  };
}

function report(
  change: SchemaChange,
  targets: readonly DropTarget[],
  cascaded: readonly Cascaded[],
  cascade: boolean,
): void {
  const describe = (target: DropTarget): string => describeTarget(target, change);
  if (cascade) {
    const lines = cascaded.map(({ target }) => `drop cascades to ${describe(target)}`);
    if (lines.length === 1) change.notice(lines[0]);
    else change.notice(`drop cascades to ${lines.length} other objects`, undefined, lines.join('\n'));
    return;
  }
  const message =
    targets.length === 1
      ? `cannot drop ${describe(targets[0])} because other objects depend on it`
      : 'cannot drop desired object(s) because other objects depend on them';
  throw new SqlError(SqlState.dependentObjectsStillExist, message, {
    detail: cascaded
      .map(({ target, cause }) => `${describe(target)} depends on ${describe(cause)}`)
      .join('\n'),
    hint: 'Use DROP ... CASCADE to drop the dependent objects too.',
  });
}

function dropPart(change: SchemaChange, { object, part }: DropTarget): void {
  const owner = change.current(object);
  if (owner.kind === 'domain' && part?.kind === 'check') {
    change.put({ ...owner, checks: owner.checks.filter((check) => check.oid !== part.check.oid) });
  }
  if (
    !part ||
    part.kind === 'check' ||
    (owner.kind !== 'table' && owner.kind !== 'view' && owner.kind !== 'composite')
  )
    return;
  const { number } = part.column;
  if (!owner.columns.some((column) => column.number === number)) return;
  if (part.kind === 'default') {
    change.putColumn(owner, { ...columnNumbered(owner, number), default: null });
    return;
  }
  change.put({ ...owner, columns: owner.columns.filter((column) => column.number !== number) });
  if (owner.kind === 'table') change.rewrite(owner);
}

export function dropTargets(change: SchemaChange, targets: readonly DropTarget[], cascade: boolean): void {
  const { doomed, cascaded } = closureOf(change, targets);
  if (cascaded.length > 0) report(change, targets, cascaded, cascade);
  const before = change.catalog;
  const objects = doomed.filter(({ part }) => !part).map(({ object }) => object);
  for (const object of objects) {
    if (object.kind === 'table') change.requireUnused(object, 'DROP TABLE');
    if (object.kind !== 'constraint' || object.type !== 'foreignKey') continue;
    for (const table of [object.table, object.referencedTable])
      change.requireUnused(before.get('table', table), 'ALTER TABLE');
  }
  change.remove(...objects.map(({ oid }) => oid));
  for (const target of doomed.filter(({ part }) => part)) dropPart(change, target);
}
