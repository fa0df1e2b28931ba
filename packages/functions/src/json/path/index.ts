/** The SQL functions and operators that run a path on a jsonb value. */
import { SqlError, SqlState } from '@minisql/errors';
import {
  assembledJsonb,
  BOOLEAN,
  isJsonObject,
  JSONB,
  JSONPATH,
  Jsonb,
  type JsonNode,
  type JsonObject,
  type JsonPath,
  type PathExpr,
  parseJsonPath,
} from '@minisql/types';
import { defineScalar, defineSet, type SqlFunction } from '../../definition.js';
import { invalidArgument } from '../forms.js';
import { collectItems, hasItems, orUnknown } from './evaluate.js';
import type { PathScope } from './scope.js';

const MAX_CACHED_PATHS = 64;
const NO_VARIABLES = new Jsonb(new Map());

const parsedPaths = new Map<string, JsonPath>();

function parseOnce(text: string): JsonPath {
  let path = parsedPaths.get(text);
  if (path === undefined) {
    if (parsedPaths.size === MAX_CACHED_PATHS) parsedPaths.clear();
    path = parseJsonPath(text);
    parsedPaths.set(text, path);
  }
  return path;
}

function variablesOf({ root }: Jsonb): JsonObject {
  if (isJsonObject(root)) return root;
  throw invalidArgument('"vars" argument is not an object');
}

/** Turns code that runs a path into code with the SQL parameters. `silent` hides errors in the data. */
function withPath<Result>(
  run: (body: PathExpr, scope: PathScope, silent: boolean) => Result,
): (target: Jsonb, path: string, variables: Jsonb | null, silent: boolean) => Result {
  return ({ root }, path, given, silent) => {
    const variables = given && variablesOf(given);
    const { body, strict } = parseOnce(path);
    const objectIds = new Map([[root, 0]]);
    return run(
      body,
      {
        root,
        variables,
        current: root,
        lastIndex: -1,
        lax: !strict,
        forgiving: !strict,
        objectIds,
        work: { steps: 0 },
      },
      silent,
    );
  };
}

const query = withPath((body, scope, silent) => {
  if (!silent) return collectItems(body, scope);
  const found: JsonNode[] = [];
  orUnknown(() => collectItems(body, scope, found));
  return found;
});

const exists = withPath((body, scope, silent) =>
  silent ? orUnknown(() => hasItems(body, scope)) : hasItems(body, scope),
);

function match(target: Jsonb, path: string, variables: Jsonb | null, silent: boolean): boolean | null {
  const [item, ...others] = query(target, path, variables, silent);
  if (others.length === 0 && (item === null || typeof item === 'boolean')) return item;
  if (silent) return null;
  throw new SqlError(SqlState.singletonSqlJsonItemRequired, 'single boolean result is expected');
}

function queryFirst(target: Jsonb, path: string, variables: Jsonb, silent: boolean): Jsonb | null {
  const [first] = query(target, path, variables, silent);
  return first === undefined ? null : assembledJsonb(first);
}

const signature = {
  parameters: [JSONB, JSONPATH, JSONB, BOOLEAN],
  parameterNames: ['target', 'path', 'vars', 'silent'],
  defaults: [NO_VARIABLES, false],
} as const;

function pathFunctions(suffix: string): SqlFunction[] {
  return [
    defineScalar({ ...signature, name: `jsonb_path_exists${suffix}`, returns: BOOLEAN, run: exists }),
    defineScalar({ ...signature, name: `jsonb_path_match${suffix}`, returns: BOOLEAN, run: match }),
    defineScalar({ ...signature, name: `jsonb_path_query_first${suffix}`, returns: JSONB, run: queryFirst }),
    defineScalar({
      ...signature,
      name: `jsonb_path_query_array${suffix}`,
      returns: JSONB,
      run: (target, path, variables, silent) => assembledJsonb(query(target, path, variables, silent)),
    }),
    defineSet({
      ...signature,
      name: `jsonb_path_query${suffix}`,
      returns: JSONB,
      rows: (_, target, path, variables, silent) =>
        query(target, path, variables, silent).map(assembledJsonb),
    }),
  ];
}

function pathOperator(name: string, run: typeof match): SqlFunction {
  return defineScalar({
    name,
    parameters: [JSONB, JSONPATH],
    returns: BOOLEAN,
    run: (target, path) => run(target, path, null, true),
  });
}

export const jsonPathFunctions: readonly SqlFunction[] = [
  ...pathFunctions(''),
  // These differ only in how `.datetime()` compares, and a path cannot have that method.
  ...pathFunctions('_tz'),
  pathOperator('@?', exists),
  pathOperator('@@', match),
];
