/** What pg_constraint lists: the constraints of tables, and the checks of domains. */
import type { Constraint, Domain, DomainConstraint } from '@minisql/catalog';
import { listing } from './listing.js';

export type DomainCheck = DomainConstraint &
  Readonly<{
    type: 'domainCheck';
    schema: number;
    domain: Domain;
    deferrable: false;
    initiallyDeferred: false;
  }>;

export type ConstraintEntry = Constraint | DomainCheck;

export function checksOf(domain: Domain): DomainCheck[] {
  return domain.checks.map((check) => ({
    ...check,
    type: 'domainCheck',
    schema: domain.schema,
    domain,
    deferrable: false,
    initiallyDeferred: false,
  }));
}

export const constraints = listing(({ catalog }): ConstraintEntry[] => [
  ...catalog.all('constraint'),
  ...catalog.all('domain').flatMap(checksOf),
]);
