import { type Catalog, EMPTY_SEARCH_PATH } from '@minisql/catalog';
import { quoteIdentifier } from '@minisql/parser';
import { NO_MODIFIER, type SqlType } from '@minisql/types';
import { formatType } from '../../print/names.js';

function allOf(tests: readonly (string | null)[]): string | null {
  return tests.filter((test) => test !== null).join(' AND ') || null;
}

/**
 * SQL that casts each value of a domain within `value` to that domain again. It is never false: it is there for the
 * errors that the casts raise. Gives null if the type holds no domain with constraints.
 */
export function innerDomainTest(value: string, type: SqlType, catalog: Catalog): string | null {
  const domain = catalog.object(type.oid);
  if (domain?.kind === 'domain') {
    const base = catalog.type(domain.base);
    const [own, under] = [type, base].map((each) =>
      formatType(each, NO_MODIFIER, catalog, EMPTY_SEARCH_PATH),
    );
    const hasRules = domain.notNull || domain.checks.length > 0;
    return allOf([
      hasRules ? `num_nulls((${value})::${under}::${own}) >= 0` : null,
      innerDomainTest(value, base, catalog),
    ]);
  }
  if (type.element) {
    const test = innerDomainTest('element', type.element, catalog);
    return test && `(SELECT bool_and(${test}) FROM (SELECT unnest(${value}) AS element) AS elements)`;
  }
  const fields = type.fields ?? [];
  const test = allOf(
    fields.map((field) => innerDomainTest(`(${value}).${quoteIdentifier(field.name)}`, field.type, catalog)),
  );
  return test && `CASE WHEN num_nulls(${value}) = 0 THEN ${test} END`;
}
