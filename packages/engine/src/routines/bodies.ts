/** Bodies, parsed once for each routine, and given their types once for each catalog. */
import {
  type Catalog,
  inputsOfRoutine,
  outputsOfRoutine,
  type Routine,
  type Trigger,
} from '@minisql/catalog';
import { SqlError, SqlState } from '@minisql/errors';
import type { Firing } from '@minisql/executor';
import { resolveType, type SystemTable } from '@minisql/planner/internal';
import {
  declaredTypesOf,
  type EmbeddedSql,
  type Instance,
  limitedTo,
  type Program,
  parseBody,
  parsePlainSql,
  type TypeContext,
  withContext,
} from '@minisql/plpgsql';
import { arrayOf, type SqlType, TRIGGER, VOID } from '@minisql/types';
import type { Session } from '../session/session.js';
import { environmentOf } from '../statements/environment.js';
import { PreparedBody, transitionTablesOf } from './prepared-sql.js';

export type ProceduralBody = Readonly<{
  language: 'plpgsql';
  routine: Routine | null;
  instance: Instance;
  statements: PreparedBody;
}>;
export type SqlBody = Readonly<{
  language: 'sql';
  routine: Routine;
  sql: readonly EmbeddedSql[];
  statements: PreparedBody;
}>;

/** `types` has one for each parameter, outputs included. */
export type TypedBody = (ProceduralBody | SqlBody) & Readonly<{ types: readonly SqlType[] }>;

/** Names of types are looked up on the caller's path, and a polymorphic body is typed anew for other arguments. */
type Variant = Readonly<{
  searchPath: string;
  temporarySchema: string | null;
  argumentTypes: readonly SqlType[];
  body: TypedBody;
}>;

const MAX_VARIANTS = 16;

const programs = new WeakMap<Routine, Program>();
const variants = new WeakMap<Catalog, Map<Routine | Trigger, Variant[]>>();

export const isPolymorphic = ({ category, name }: SqlType): boolean =>
  category === 'P' && name.startsWith('any');
export const isInput = ({ mode }: Routine['parameters'][number]): boolean =>
  mode !== 'out' && mode !== 'table';

export function programOf(routine: Routine): Program {
  const { name, procedure, returns, returnsSet } = routine;
  const outputs = outputsOfRoutine(routine);
  const functionKind = returns === TRIGGER.oid ? 'trigger' : 'function';
  const program =
    programs.get(routine) ??
    parseBody(routine.body, {
      kind: procedure ? 'procedure' : functionKind,
      name,
      parameters: routine.parameters.map((each) => ({ name: each.name, isOutput: outputs.includes(each) })),
      returnsSet,
      returnsVoid: returns === VOID.oid,
    });
  programs.set(routine, program);
  return program;
}

export function statementsOf(routine: Routine): EmbeddedSql[] {
  const names = inputsOfRoutine(routine).map(({ name }) => name);
  const statements = parsePlainSql(routine.body, routine.name, names);
  const readsOneRow = !routine.returnsSet && routine.returns !== VOID.oid;
  return statements.map((each, index) =>
    readsOneRow && index === statements.length - 1 ? limitedTo(1, each) : each,
  );
}

export function typeContextOf(
  session: Session,
  parameters: readonly SqlType[],
  result: SqlType,
): TypeContext {
  const environment = environmentOf(session);
  const { catalog, searchPath } = environment;
  return {
    parameters,
    result,
    resolve: (name) => resolveType(name, environment),
    rowTypeOf(schema, name) {
      const type = catalog.findType({ schema, name }, searchPath);
      if (type?.fields) return type;
      throw new SqlError(SqlState.undefinedTable, `relation "${name}" does not exist`);
    },
  };
}

export function proceduralBodyOf(
  session: Session,
  routine: Routine | null,
  program: Program,
  context: TypeContext,
  tables?: readonly SystemTable[],
): ProceduralBody {
  const inputs = routine
    ? inputsOfRoutine(routine).map(({ type }) => session.catalog.type(type).displayName)
    : [];
  const title = routine ? `${routine.name}(${inputs.join(',')})` : program.signature.name;
  const instance = { program, title, declared: declaredTypesOf(program, context) };
  return {
    language: 'plpgsql',
    routine,
    instance,
    statements: new PreparedBody({ onConflict: program.onConflict, tables }),
  };
}

/** The type of each parameter in a call with these arguments, which has this result. */
function parameterTypesOf(
  routine: Routine,
  catalog: Catalog,
  argumentTypes: readonly SqlType[],
  resultType: SqlType,
): SqlType[] {
  const [inputs, outputs] = [inputsOfRoutine(routine), outputsOfRoutine(routine)];
  return routine.parameters.map((parameter, position) => {
    const declared = catalog.type(parameter.type);
    if (!isPolymorphic(declared)) return declared;
    if (routine.procedure) return argumentTypes[position];
    if (!isInput(parameter))
      return outputs.length === 1 ? resultType : (resultType.fields ?? [])[outputs.indexOf(parameter)].type;
    const given = argumentTypes[inputs.indexOf(parameter)];
    return parameter.mode === 'variadic' ? arrayOf(given) : given;
  });
}

function cached(
  session: Session,
  owner: Routine | Trigger,
  argumentTypes: readonly SqlType[],
  make: () => TypedBody,
): TypedBody {
  const { catalog, temporarySchema } = session;
  const { searchPath } = session.settings;
  const known = variants.get(catalog)?.get(owner) ?? [];
  for (const variant of known) {
    if (variant.searchPath !== searchPath || variant.temporarySchema !== temporarySchema) continue;
    if (variant.argumentTypes.every((type, index) => type === argumentTypes[index])) return variant.body;
  }
  let body: TypedBody;
  try {
    body = make();
  } catch (error) {
    throw withContext(error, `compilation of the function for "${owner.name}"`);
  }
  const isGeneral =
    owner.kind === 'routine' && owner.parameters.some(({ type }) => isPolymorphic(catalog.type(type)));
  const variant = { searchPath, temporarySchema, argumentTypes: isGeneral ? argumentTypes : [], body };
  variants.set(
    catalog,
    (variants.get(catalog) ?? new Map()).set(owner, [variant, ...known].slice(0, MAX_VARIANTS)),
  );
  return body;
}

export function bodyOfRoutine(
  session: Session,
  routine: Routine,
  argumentTypes: readonly SqlType[],
  resultType: SqlType,
): TypedBody {
  return cached(session, routine, argumentTypes, () => {
    const types = parameterTypesOf(routine, session.catalog, argumentTypes, resultType);
    if (routine.language === 'sql') {
      return {
        language: 'sql',
        routine,
        types,
        sql: statementsOf(routine),
        statements: new PreparedBody({ onConflict: 'column' }),
      };
    }
    return {
      ...proceduralBodyOf(session, routine, programOf(routine), typeContextOf(session, types, resultType)),
      types,
    };
  });
}

/** The same function has other row types, and so other plans, for each trigger. */
export function bodyOfTrigger(
  session: Session,
  routine: Routine,
  { trigger, relation }: Firing,
  rowType: SqlType,
): ProceduralBody {
  const make = (): TypedBody => {
    const tables = transitionTablesOf(trigger, relation, rowType);
    return {
      ...proceduralBodyOf(session, routine, programOf(routine), typeContextOf(session, [], rowType), tables),
      types: [],
    };
  };
  return cached(session, trigger, [], make) as ProceduralBody;
}
