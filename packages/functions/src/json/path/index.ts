/** The SQL functions and operators that run a path on a jsonb value. */

import { invalidParameter, SqlError, SqlState } from '@minisql/errors';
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
  type ValueContext,
} from '@minisql/types';
import type { Call } from '../../context.js';
import { defineScalar, defineSet, type SqlFunction } from '../../definition.js';
import { asJson, type PathItem } from './datetime.js';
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
  throw invalidParameter('"vars" argument is not an object');
}

/** A path with all that it runs on. `silent` hides errors in the data. */
type Run = Readonly<{ body: PathExpr; scope: PathScope; silent: boolean }>;

function runOf(
  session: ValueContext | null,
  { root }: Jsonb,
  path: string,
  given: Jsonb | null,
  silent: boolean,
): Run {
  const variables = given && variablesOf(given);
  const { body, strict } = parseOnce(path);
  const objectIds = new Map([[root, 0]]);
  return {
    body,
    silent,
    scope: {
      root,
      variables,
      current: root,
      session,
      lastIndex: -1,
      lax: !strict,
      forgiving: !strict,
      objectIds,
      work: { steps: 0 },
    },
  };
}

function query({ body, scope, silent }: Run): JsonNode[] {
  const found: PathItem[] = [];
  if (silent) orUnknown(() => collectItems(body, scope, found));
  else collectItems(body, scope, found);
  return found.map(asJson);
}

function exists({ body, scope, silent }: Run): boolean | null {
  return silent ? orUnknown(() => hasItems(body, scope)) : hasItems(body, scope);
}

function match(run: Run): boolean | null {
  const [item, ...others] = query(run);
  if (others.length === 0 && (item === null || typeof item === 'boolean')) return item;
  if (run.silent) return null;
  throw new SqlError(SqlState.singletonSqlJsonItemRequired, 'single boolean result is expected');
}

function queryFirst(run: Run): Jsonb | null {
  const [first] = query(run);
  return first === undefined ? null : assembledJsonb(first);
}

const signature = {
  parameters: [JSONB, JSONPATH, JSONB, BOOLEAN],
  parameterNames: ['target', 'path', 'vars', 'silent'],
  defaults: [NO_VARIABLES, false],
} as const;

function pathFunctions(usesZone: boolean): SqlFunction[] {
  const named = (stem: string) =>
    ({
      ...signature,
      name: `jsonb_path_${stem}${usesZone ? '_tz' : ''}`,
      volatility: usesZone ? 'stable' : 'immutable',
    }) as const;
  const running =
    <Result>(work: (run: Run) => Result) =>
    ({ context }: Call, target: Jsonb, path: string, variables: Jsonb, silent: boolean): Result =>
      work(runOf(usesZone ? context : null, target, path, variables, silent));
  return [
    defineScalar({ ...named('exists'), returns: BOOLEAN, runWith: running(exists) }),
    defineScalar({ ...named('match'), returns: BOOLEAN, runWith: running(match) }),
    defineScalar({ ...named('query_first'), returns: JSONB, runWith: running(queryFirst) }),
    defineScalar({
      ...named('query_array'),
      returns: JSONB,
      runWith: running((run) => assembledJsonb(query(run))),
    }),
    defineSet({ ...named('query'), returns: JSONB, rows: running((run) => query(run).map(assembledJsonb)) }),
  ];
}

function pathOperator(name: string, work: typeof match): SqlFunction {
  return defineScalar({
    name,
    parameters: [JSONB, JSONPATH],
    returns: BOOLEAN,
    run: (target, path) => work(runOf(null, target, path, null, true)),
  });
}

export const jsonPathFunctions: readonly SqlFunction[] = [
  ...pathFunctions(false),
  ...pathFunctions(true),
  pathOperator('@?', exists),
  pathOperator('@@', match),
];
