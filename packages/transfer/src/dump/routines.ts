import type { Catalog, NamedRow } from './catalog.js';
import type { Definition } from './definition.js';

interface RoutineRow extends NamedRow {
  isProcedure: boolean;
  parameters: string;
  definition: string;
}

/** Functions and procedures. */
export async function readRoutines(catalog: Catalog): Promise<Definition[]> {
  const routines = await catalog.objects<RoutineRow>(`
    SELECT oid, pronamespace AS namespace, proname AS name, prokind = 'p' AS "isProcedure",
      pg_get_function_identity_arguments(oid) AS parameters, pg_get_functiondef(oid) AS definition
    FROM pg_proc
    WHERE ${catalog.inSchemas('pronamespace')} AND prokind IN ('f', 'p')
    ORDER BY name, parameters`);
  return routines.map(({ oid, name, isProcedure, parameters, definition }) => ({
    oid,
    name,
    isRoutine: true,
    create: () => [
      definition.trimEnd(),
      ...catalog.comment(`${isProcedure ? 'PROCEDURE' : 'FUNCTION'} ${name}(${parameters})`, oid),
    ],
  }));
}
