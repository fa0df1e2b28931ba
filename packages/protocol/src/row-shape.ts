import type { Field } from './connection.js';

/** Makes objects of rows. Of columns that share a name, the last one counts. */
export function objectShaper(
  fields: readonly Field[],
): (values: readonly unknown[]) => Record<string, unknown> {
  const names = fields.map(({ name }) => name);
  // Copying a template gives every row one hidden class, and makes `__proto__` a column like any other.
  const template: Record<string, unknown> = Object.fromEntries(names.map((name) => [name, null]));
  return (values) => {
    const row = { ...template };
    for (let index = 0; index < names.length; index++) row[names[index]] = values[index];
    return row;
  };
}
