/** Holds a prepared statement to what its client was told of it, whatever has happened to the schema since. */
import {
  checkResultUnchanged,
  type Parameters,
  type PreparedStatement,
  type ResultColumn,
  type Session,
} from '@minisql/engine/internal';
import { SqlError, SqlState } from '@minisql/errors';
import { type Bind, protocolViolation, type WireParameter } from '@minisql/pgwire';
import { type SqlType, type Value, type ValueContext, valueFromBinary } from '@minisql/types';

/** `declaredTypes` are those of its Parse message. Running it with them finds the plan that describing it made. */
export type Prepared = PreparedStatement & Readonly<{ declaredTypes?: readonly (SqlType | undefined)[] }>;

type Columns = readonly ResultColumn[] | null;

/** Drivers know from this name of PostgreSQL's that they must prepare the statement again. */
const STALE_STATEMENT = { routine: 'RevalidateCachedQuery' };

export function checkColumns(described: Columns, actual: Columns): void {
  try {
    checkResultUnchanged(described, actual);
  } catch (error) {
    throw Object.assign(error as SqlError, STALE_STATEMENT);
  }
}

/** The values are read at once, and again only if the statement's types change before it runs. */
class BoundParameters implements Parameters {
  readonly types: readonly (SqlType | undefined)[];
  #typesRead: readonly SqlType[] | null = null;
  #values: readonly Value[] = [];

  constructor(
    private readonly prepared: Prepared,
    private readonly given: readonly WireParameter[],
  ) {
    this.types = prepared.declaredTypes ?? prepared.parameterTypes;
  }

  valuesFor(types: readonly SqlType[], context: ValueContext): readonly Value[] {
    if (types !== this.#typesRead)
      this.#values = types.map((type, index) => this.#read(type, index, context));
    this.#typesRead = types;
    return this.#values;
  }

  #read(type: SqlType, index: number, context: ValueContext): Value {
    const given = this.given[index];
    if (given === null) return null;
    if (typeof given === 'string') return type.parse(given, context);
    if (type.oid === this.prepared.parameterTypes[index].oid) return valueFromBinary(type, given, context);
    const message = `cached plan must not change the type of $${index + 1}`;
    throw Object.assign(new SqlError(SqlState.featureNotSupported, message), STALE_STATEMENT);
  }
}

function checkCounts(
  { parameterTypes, columns }: Prepared,
  { statement, parameters, resultFormats }: Bind,
): void {
  if (parameters.length !== parameterTypes.length) {
    throw protocolViolation(
      `bind message supplies ${parameters.length} parameters, but prepared statement "${statement}" requires ${parameterTypes.length}`,
    );
  }
  if (columns !== null && resultFormats.length > 1 && resultFormats.length !== columns.length) {
    throw protocolViolation(
      `bind message has ${resultFormats.length} result formats but query has ${columns.length} columns`,
    );
  }
}

/** Checks a Bind message and reads its values, in the transaction that the statement will run in. */
export function bindParameters(session: Session, prepared: Prepared, message: Bind): Parameters {
  checkCounts(prepared, message);
  const parameters = new BoundParameters(prepared, message.parameters);
  const { columns, parameterTypes } = session.describe(prepared.statement, parameters.types);
  checkColumns(prepared.columns, columns);
  session.beginPipeline();
  parameters.valuesFor(parameterTypes, session.context);
  return parameters;
}
