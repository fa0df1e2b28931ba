/** Functions that read JSON objects into rows, each member as its field's type. */
import { SqlError, SqlState } from '@minisql/errors';
import {
  ANYELEMENT,
  baseType,
  type Datum,
  flattenNested,
  JSON_TYPE,
  JSONB,
  mapArray,
  parseField,
  RECORD,
  type RecordField,
  type SqlArray,
  type SqlRecord,
  type Value,
  type ValueContext,
} from '@minisql/types';
import type { Call } from '../context.js';
import { defineScalar, defineSet, type SqlFunction } from '../definition.js';
import { type JsonForm, jsonForms, requireElements, requireMembers } from './forms.js';

class RowReader {
  constructor(
    private readonly form: JsonForm,
    private readonly context: ValueContext,
    private readonly caller: string,
  ) {}

  /** A field that the object lacks keeps its value in `base`. */
  readRecord(fields: readonly RecordField[], json: Datum, base: Value): SqlRecord {
    const members = new Map(requireMembers(this.form, json, this.caller));
    return fields.map((field, index) => {
      const member = members.get(field.name);
      const previous = (base as SqlRecord | null)?.[index] ?? null;
      return member === undefined ? previous : this.readField(field, member, previous);
    });
  }

  private readField(field: RecordField, json: Datum, previous: Value): Value {
    const { form, context } = this;
    const { element, fields, oid } = baseType(field.type);
    const kind = form.kind(json);
    if (kind === 'null') return null;
    if (oid === JSON_TYPE.oid || oid === JSONB.oid)
      return field.type.parse(form.type.format(json, context), context);
    // A string holds the text form of an array or a row.
    if (kind !== 'string' && element !== undefined) return this.readArray({ ...field, type: element }, json);
    if (kind !== 'string' && fields !== undefined) return this.readRecord(fields, json, previous);
    return parseField(field, form.asText(json) ?? '', context);
  }

  private readArray(elementField: RecordField, json: Datum): SqlArray {
    const outer = this.form.elements(json);
    const items = outer && flattenNested(outer, (item) => this.form.elements(item));
    if (items !== null) return mapArray(items, (item) => this.readField(elementField, item, null));
    throw new SqlError(
      SqlState.invalidTextRepresentation,
      outer === null ? 'expected JSON array' : 'malformed JSON array',
      {
        detail:
          outer === null
            ? undefined
            : 'Multidimensional arrays must have sub-arrays with matching dimensions.',
        hint: `See the value of key "${elementField.name}".`,
      },
    );
  }
}

function resultFields({ returnType }: Call, caller: string): readonly RecordField[] {
  if (returnType.fields !== undefined) return returnType.fields;
  if (returnType.oid !== RECORD.oid) {
    throw new SqlError(SqlState.datatypeMismatch, `first argument of ${caller} must be a row type`);
  }
  throw new SqlError(SqlState.featureNotSupported, `could not determine row type for result of ${caller}`, {
    hint: 'Provide a non-null record argument, or call the function in the FROM clause using a column definition list.',
  });
}

function recordFunctions(form: JsonForm): SqlFunction[] {
  const { type } = form;

  function readOne(call: Call, verb: string, base: Value, json: Value): Value {
    const caller = `${type.name}_${verb}_record`;
    const fields = resultFields(call, caller);
    return json === null ? base : new RowReader(form, call.context, caller).readRecord(fields, json, base);
  }

  function readMany(call: Call, verb: string, base: Value, json: Value): SqlRecord[] {
    const caller = `${type.name}_${verb}_recordset`;
    const fields = resultFields(call, caller);
    if (json === null) return [];
    const reader = new RowReader(form, call.context, caller);
    return requireElements(form, json, caller).map((element) => reader.readRecord(fields, element, base));
  }

  const populating = {
    parameters: [ANYELEMENT, type],
    returns: ANYELEMENT,
    strict: false,
    volatility: 'stable',
    skipsDomainChecks: true,
  } as const;
  const converting = {
    parameters: [type],
    returns: RECORD,
    volatility: 'stable',
    skipsDomainChecks: true,
  } as const;
  return [
    defineScalar({
      ...populating,
      name: `${type.name}_populate_record`,
      runWith: (call, base, json) => readOne(call, 'populate', base, json),
    }),
    defineSet({
      ...populating,
      name: `${type.name}_populate_recordset`,
      rows: (call, base, json) => readMany(call, 'populate', base, json),
    }),
    defineScalar({
      ...converting,
      name: `${type.name}_to_record`,
      runWith: (call, json) => readOne(call, 'to', null, json) as SqlRecord,
    }),
    defineSet({
      ...converting,
      name: `${type.name}_to_recordset`,
      rows: (call, json) => readMany(call, 'to', null, json),
    }),
  ];
}

export const jsonRecordFunctions: readonly SqlFunction[] = jsonForms.flatMap(recordFunctions);
