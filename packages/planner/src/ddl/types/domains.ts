import type { Domain, DomainConstraint } from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import type { AlterDomain, ColumnConstraint, CreateDomain, DomainAction, Expr } from '@minisql/parser';
import { resolveType } from '../../bind/types/resolve-type.js';
import { generateName } from '../generated-names.js';
import { requireType } from '../lookup.js';
import { claimTypeName, creationSchema } from '../namespace.js';
import { invalidDefinition, malformed } from '../refusals.js';
import type { SchemaChange } from '../schema-change.js';
import { storeCondition } from '../stored/expressions.js';
import { collationFor, storeDefault } from '../tables/columns.js';

export function claimCheckName(domain: Domain, name: string): void {
  if (domain.checks.every((check) => check.name !== name)) return;
  throw new SqlError(
    SqlState.duplicateObject,
    `constraint "${name}" for domain "${domain.name}" already exists`,
  );
}

/** A domain in which `edit` has replaced the check of that name with the ones it gives. */
export function withCheckEdited(
  change: SchemaChange,
  domain: Domain,
  name: string,
  edit: (check: DomainConstraint) => DomainConstraint[],
  ifExists = false,
): Domain {
  if (domain.checks.every((check) => check.name !== name)) {
    change.skipOrThrow(
      ifExists,
      new SqlError(
        SqlState.undefinedObject,
        `constraint "${name}" of domain "${domain.name}" does not exist`,
      ),
    );
  }
  return { ...domain, checks: domain.checks.flatMap((check) => (check.name === name ? edit(check) : check)) };
}

function withDefault(change: SchemaChange, domain: Domain, expression: Expr | null): Domain {
  return { ...domain, default: storeDefault(change, { ...domain, type: domain.base }, expression) };
}

function withConstraint(change: SchemaChange, domain: Domain, constraint: ColumnConstraint): Domain {
  switch (constraint.kind) {
    case 'notNull':
    case 'nullable':
      return { ...domain, notNull: constraint.kind === 'notNull' };
    case 'columnDefault':
      return withDefault(change, domain, constraint.expression);
    case 'check': {
      if (constraint.noInherit)
        throw invalidDefinition('check constraints for domains cannot be marked NO INHERIT');
      const name = constraint.name ?? generateName(change.catalog, domain, [], 'check');
      claimCheckName(domain, name);
      const { stored } = storeCondition(
        change,
        constraint.expression,
        { kind: 'domain', domain },
        'check constraints',
      );
      return {
        ...domain,
        checks: [
          ...domain.checks,
          { oid: change.newOid(), name, condition: stored, validated: !constraint.notValid },
        ],
      };
    }
    case 'key':
      throw malformed(
        `${constraint.primary ? 'primary key' : 'unique'} constraints not possible for domains`,
      );
    default:
      throw malformed(
        `${constraint.kind === 'foreignKey' ? 'foreign key' : 'generation'} constraints not possible for domains`,
      );
  }
}

export function createDomain(change: SchemaChange, statement: CreateDomain): void {
  const schema = creationSchema(change, statement.name.schema).oid;
  const { name } = statement.name;
  claimTypeName(change, schema, name);
  const { type, modifier } = resolveType(statement.type, change.environment);
  if (type.category === 'P' || type.category === 'X') {
    throw new SqlError(
      SqlState.datatypeMismatch,
      `"${type.displayName}" is not a valid base type for a domain`,
    );
  }
  const collation = collationFor(type, statement.collation);
  const kinds = statement.constraints.map(({ kind }) => kind);
  if (kinds.includes('notNull') && kinds.includes('nullable'))
    throw malformed('conflicting NULL/NOT NULL constraints');
  if (kinds.indexOf('columnDefault') !== kinds.lastIndexOf('columnDefault'))
    throw malformed('multiple default expressions');
  const inherited = change.catalog.object(type.oid);
  let domain: Domain = {
    kind: 'domain',
    oid: change.newOid(),
    name,
    schema,
    arrayType: change.newOid(),
    base: type.oid,
    modifier,
    notNull: false,
    default: inherited?.kind === 'domain' ? inherited.default : null,
    checks: [],
    collation,
  };
  for (const constraint of statement.constraints) domain = withConstraint(change, domain, constraint);
  change.put(domain);
}

function altered(change: SchemaChange, domain: Domain, action: DomainAction): Domain {
  switch (action.kind) {
    case 'setDomainDefault':
      return withDefault(change, domain, action.expression);
    case 'setDomainNotNull':
      return { ...domain, notNull: action.notNull };
    case 'addConstraint':
      return withConstraint(change, domain, action.constraint);
    case 'dropConstraint':
      return withCheckEdited(change, domain, action.name, () => [], action.ifExists);
    case 'validateConstraint':
      return withCheckEdited(change, domain, action.name, (check) => [{ ...check, validated: true }]);
  }
}

export function alterDomain(change: SchemaChange, { name, action }: AlterDomain): void {
  change.put(altered(change, requireType(change, name, 'domain'), action));
}
