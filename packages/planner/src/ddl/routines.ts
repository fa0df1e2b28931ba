/** Functions and procedures as catalog entries. A body is text, and is not read until it is checked or run. */
import { inputsOfRoutine, outputsOfRoutine, type Routine, type RoutineParameter } from '@minisql/catalog';
import { notSupported, SqlError, SqlState } from '@minisql/errors';
import {
  type AlterFunction,
  type CreateFunction,
  type FunctionBody,
  type FunctionParameter,
  type FunctionTraits,
  format,
  formatExpression,
} from '@minisql/parser';
import { NO_MODIFIER, RECORD, TRIGGER, VOID } from '@minisql/types';
import { resolveType } from '../bind/types/resolve-type.js';
import { inputTypesOf, lookUpRoutine } from './lookup.js';
import { creationSchema } from './namespace.js';
import type { SchemaChange } from './schema-change.js';
import { storeExpression, storeValue } from './stored/expressions.js';

const MAX_PARAMETERS = 100;

const invalid = (message: string): SqlError => new SqlError(SqlState.invalidFunctionDefinition, message);

function parameterOf(
  change: SchemaChange,
  { name, mode, type: typeName, default: initial }: FunctionParameter,
): RoutineParameter {
  const { type } = resolveType(typeName, change.environment);
  const parameter = { name, mode, type: type.oid, default: null };
  if (mode === 'variadic' && !type.element && !/^any(\w*array)?$/.test(type.name))
    throw invalid('VARIADIC parameter must be an array');
  if (!initial) return parameter;
  if (mode === 'out' || mode === 'table') throw invalid('only input parameters can have default values');
  const target = { name: name ?? '', type: type.oid, modifier: NO_MODIFIER };
  const { stored } =
    type.category === 'P'
      ? storeExpression(change, initial, { kind: 'none' }, 'DEFAULT expressions')
      : storeValue(change, initial, { kind: 'none' }, 'DEFAULT expressions', target);
  return { ...parameter, default: stored };
}

function checkParameters(parameters: readonly RoutineParameter[]): void {
  const inputs = inputsOfRoutine({ parameters });
  if (inputs.length > MAX_PARAMETERS) {
    throw new SqlError(
      SqlState.tooManyArguments,
      `functions cannot have more than ${MAX_PARAMETERS} arguments`,
    );
  }
  if (inputs.slice(0, -1).some(({ mode }) => mode === 'variadic'))
    throw invalid('VARIADIC parameter must be the last input parameter');
  if (inputs.some((input, position) => !input.default && inputs[position - 1]?.default)) {
    throw invalid('input parameters after one with a default value must also have defaults');
  }
  for (const group of [inputs, outputsOfRoutine({ parameters })]) {
    const repeated = group.find(
      ({ name }, position) => name !== null && group.findIndex((each) => each.name === name) < position,
    );
    if (repeated) throw invalid(`parameter name "${repeated.name}" used more than once`);
  }
}

function resultType(
  change: SchemaChange,
  statement: CreateFunction,
  parameters: readonly RoutineParameter[],
): number {
  const outputs = outputsOfRoutine({ parameters });
  if (statement.procedure) return outputs.length > 0 ? RECORD.oid : VOID.oid;
  const declared = statement.returns && resolveType(statement.returns, change.environment).type.oid;
  if (outputs.length === 0) {
    if (declared === null) throw invalid('function result type must be specified');
    return declared;
  }
  const implied = outputs.length === 1 ? outputs[0].type : RECORD.oid;
  if (declared === null || declared === implied) return implied;
  throw invalid(
    `function result type must be ${change.catalog.type(implied).displayName} because of OUT parameters`,
  );
}

function checkPseudoTypes({ catalog }: SchemaChange, routine: Routine): void {
  const isPolymorphic = (oid: number): boolean =>
    catalog.type(oid).category === 'P' && /^any./.test(catalog.type(oid).name);
  const inputs = inputsOfRoutine(routine);
  const results = [routine.returns, ...outputsOfRoutine(routine).map(({ type }) => type)];
  if (results.some(isPolymorphic) && !inputs.some(({ type }) => isPolymorphic(type)))
    throw invalid('cannot determine result data type');
  if (routine.returns !== TRIGGER.oid) return;
  if (routine.language === 'sql') throw invalid('SQL functions cannot return type trigger');
  if (inputs.length > 0) throw invalid('trigger functions cannot have declared arguments');
}

function languageOf({ language, body }: CreateFunction): Routine['language'] {
  const isInline = body !== null && body.kind !== 'textBody';
  const name = language?.toLowerCase() ?? (isInline ? 'sql' : null);
  if (name === null) throw invalid('no language specified');
  if (name === 'c' || name === 'internal') throw notSupported(`LANGUAGE ${name}`);
  if (name !== 'sql' && name !== 'plpgsql')
    throw new SqlError(SqlState.undefinedObject, `language "${name}" does not exist`);
  if (isInline && name !== 'sql') throw invalid('inline SQL function body only valid for language SQL');
  return name;
}

function textOf(body: FunctionBody | null): string {
  if (!body) throw invalid('no function body specified');
  if (body.kind === 'textBody') return body.text;
  return body.kind === 'returnBody' ? `SELECT ${formatExpression(body.expression)}` : format(body.statements);
}

function withTraits(change: SchemaChange, routine: Routine, traits: FunctionTraits): Routine {
  const { volatility, strict, securityDefiner } = traits;
  if (routine.procedure && (volatility !== null || strict !== null))
    throw invalid('invalid attribute in procedure definition');
  let { settings } = routine;
  for (const clause of traits.settings) {
    settings = settings.filter(({ name }) => clause.name !== null && name !== clause.name);
    if (clause.kind === 'reset' || clause.values === null) continue;
    const value =
      clause.values.length > 0 ? clause.values.join(', ') : change.environment.context.setting(clause.name);
    settings = [...settings, { name: clause.name, value }];
  }
  return {
    ...routine,
    volatility: volatility ?? routine.volatility,
    strict: strict ?? routine.strict,
    securityDefiner: securityDefiner ?? routine.securityDefiner,
    settings,
  };
}

/** What calls the old routine must still bind to the new one. */
function checkReplacement(old: Routine, routine: Routine): void {
  if (old.procedure !== routine.procedure)
    throw new SqlError(SqlState.wrongObjectType, 'cannot change routine kind');
  const resultOf = (each: Routine): string => {
    const fields =
      each.returns === RECORD.oid ? outputsOfRoutine(each).map(({ name, type }) => [name, type]) : [];
    return JSON.stringify([each.returns, each.returnsSet, fields]);
  };
  if (resultOf(old) !== resultOf(routine)) throw invalid('cannot change return type of existing function');
  const inputs = inputsOfRoutine(routine);
  inputsOfRoutine(old).forEach(({ name, default: initial }, position) => {
    if (name !== null && name !== inputs[position].name)
      throw invalid(`cannot change name of input parameter "${name}"`);
    if (initial && !inputs[position].default)
      throw invalid('cannot remove parameter defaults from existing function');
  });
}

/** The routine that has the same schema, name and input types. */
export function namesakeOf({ catalog }: SchemaChange, routine: Routine): Routine | undefined {
  return catalog
    .named(routine.name)
    .filter((object) => object.kind === 'routine')
    .find((other) => other.schema === routine.schema && inputTypesOf(other) === inputTypesOf(routine));
}

export function duplicateRoutine({ name }: Routine): SqlError {
  return new SqlError(
    SqlState.duplicateFunction,
    `function "${name}" already exists with same argument types`,
  );
}

export function createRoutine(change: SchemaChange, statement: CreateFunction): void {
  const schema = creationSchema(change, statement.name.schema).oid;
  const language = languageOf(statement);
  const parameters = statement.parameters.map((parameter) => parameterOf(change, parameter));
  checkParameters(parameters);
  const plain: Routine = {
    kind: 'routine',
    oid: change.newOid(),
    name: statement.name.name,
    schema,
    procedure: statement.procedure,
    parameters,
    returns: resultType(change, statement, parameters),
    returnsSet: statement.returnsSet,
    language,
    body: textOf(statement.body),
    volatility: 'volatile',
    strict: false,
    securityDefiner: false,
    settings: [],
  };
  const routine = withTraits(change, plain, statement);
  checkPseudoTypes(change, routine);
  const old = namesakeOf(change, routine);
  if (old && !statement.orReplace) throw duplicateRoutine(routine);
  if (old) checkReplacement(old, routine);
  change.put(old ? { ...routine, oid: old.oid, comment: old.comment } : routine);
}

export function alterRoutine(change: SchemaChange, statement: AlterFunction): void {
  const routine = lookUpRoutine(change, statement.object, statement.objectType) as Routine;
  change.put(withTraits(change, routine, statement));
}
