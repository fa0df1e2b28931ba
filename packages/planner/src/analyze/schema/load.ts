import { locateError, SqlError, SqlState, toSqlError } from '@minisql/errors';
import { parseStatements } from '@minisql/parser';
import { withoutPsqlLines } from '../psql-lines.js';
import { Sandbox } from '../sandbox.js';
import { definitionsOf, type Metadata } from './metadata.js';

function define(sql: string, sandbox: Sandbox): void {
  // What MiniSQL lacks, such as GRANT, is passed over: most of it says nothing about names and types.
  for (const statement of parseStatements(sql)) sandbox.apply(statement);
}

function loadText(text: string, sandbox: Sandbox): void {
  try {
    define(withoutPsqlLines(text), sandbox);
  } catch (thrown) {
    throw Object.assign(locateError(toSqlError(thrown), text), { where: 'the schema' });
  }
}

/** Metadata is in no order, so what fails is tried again for as long as something else succeeds. */
function loadMetadata(metadata: Metadata, sandbox: Sandbox): void {
  let waiting = definitionsOf(metadata);
  const schemas = metadata.schemas.map(({ name }) => name);
  sandbox.useSchemas([metadata.defaultSchema ?? 'public', 'public', ...schemas]);
  while (waiting.length > 0) {
    const failures = waiting.flatMap((sql) => {
      try {
        define(sql, sandbox);
        return [];
      } catch (thrown) {
        return [{ sql, error: toSqlError(thrown) }];
      }
    });
    if (failures.length === waiting.length) {
      const [{ sql, error }] = failures;
      throw new SqlError(error.code, error.message, {
        hint: error.hint,
        where: `the metadata, read as: ${sql}`,
      });
    }
    waiting = failures.map(({ sql }) => sql);
  }
}

/** A sandbox that holds the schema. It seeks names in the default schema, and then in `public`. */
export function loadSchema(schema: string | Metadata, defaultSchema: string | undefined): Sandbox {
  const sandbox = new Sandbox();
  if (typeof schema === 'string') loadText(schema, sandbox);
  else loadMetadata(schema, sandbox);
  const chosen = defaultSchema ?? (typeof schema === 'string' ? undefined : schema.defaultSchema);
  const { catalog } = sandbox.environment;
  if (chosen !== undefined && !catalog.findSchema(chosen)) {
    const names = catalog.all('schema').map(({ name }) => name);
    throw new SqlError(SqlState.invalidSchemaName, `schema "${chosen}" does not exist`, {
      hint: `The schemas are: ${names.join(', ')}.`,
    });
  }
  sandbox.useSchemas([...new Set([chosen ?? 'public', 'public'])]);
  sandbox.assumePopulated();
  return sandbox;
}
