/** Functions and aggregates that make json or jsonb of SQL values. */
import { invalidParameter, SqlError, SqlState } from '@minisql/errors';
import {
  ANY,
  ANYARRAY,
  ANYELEMENT,
  arrayShapeError,
  assembledJsonb,
  BOOLEAN,
  type Datum,
  JSON_TYPE,
  JSONB,
  type JsonNode,
  jsonObject,
  RECORD,
  type SqlArray,
  type SqlType,
  TEXT,
  type Value,
  type ValueContext,
} from '@minisql/types';
import type { Call } from '../context.js';
import { defineAggregate, defineScalar, type SqlFunction } from '../definition.js';
import { isContainerType, toJsonKey, toJsonNode, toJsonText } from './conversion.js';
import { TEXT_ARRAY, textElements } from './forms.js';

type Members<Part> = readonly (readonly [string, Part])[];

/** How one of the two types is put together. json's white space is PostgreSQL's, which varies by function. */
interface Assembly<Part> {
  readonly type: SqlType;
  part(type: SqlType, value: Value, context: ValueContext): Part;
  /** Marks an aggregated array or row that starts a line. */
  onNewLine(part: Part): Part;
  whole(part: Part): Datum;
  array(parts: readonly Part[]): Datum;
  object(members: Members<Part>, padding?: string): Datum;
}

const jsonAssembly: Assembly<string> = {
  type: JSON_TYPE,
  part: toJsonText,
  onNewLine: (text) => `\n ${text}`,
  whole: (text) => text,
  array: (texts) => `[${texts.join(', ')}]`,
  object(members, padding = '') {
    const texts = members.map(([key, text]) => `${JSON.stringify(key)} : ${text}`);
    return `{${padding}${texts.join(', ')}${padding}}`;
  },
};

const jsonbAssembly: Assembly<JsonNode> = {
  type: JSONB,
  part: toJsonNode,
  onNewLine: (node) => node,
  whole: assembledJsonb,
  array: (nodes) => assembledJsonb(nodes.slice()),
  object: (members) => assembledJsonb(jsonObject(members)),
};

/** With `VARIADIC array`, one type stands for all the arguments. */
function argumentType({ argumentTypes }: Call, index: number): SqlType {
  return argumentTypes[Math.min(index, argumentTypes.length - 1)];
}

function buildObject<Part>(assembly: Assembly<Part>, call: Call, args: readonly Value[]): Datum {
  if (args.length % 2 !== 0) {
    throw invalidParameter(
      'argument list must have even number of elements',
      `The arguments of ${assembly.type.name}_build_object() must consist of alternating keys and values.`,
    );
  }
  const members: [string, Part][] = [];
  for (let index = 0; index < args.length; index += 2) {
    const key = args[index];
    if (key === null)
      throw invalidParameter(`argument ${index + 1} cannot be null`, 'Object keys should be text.');
    members.push([
      toJsonKey(argumentType(call, index), key, call.context),
      assembly.part(argumentType(call, index + 1), args[index + 1], call.context),
    ]);
  }
  return assembly.object(members);
}

function pairsOfOneArray(array: SqlArray): (string | null)[][] {
  const { dimensions } = array;
  const texts = textElements(array);
  if (dimensions.length > 2) throw arrayShapeError('wrong number of array subscripts');
  if (dimensions.length === 2 && dimensions[1].length !== 2)
    throw arrayShapeError('array must have two columns');
  if (texts.length % 2 !== 0) throw arrayShapeError('array must have even number of elements');
  return Array.from({ length: texts.length / 2 }, (_, index) => texts.slice(index * 2, index * 2 + 2));
}

function pairsOfTwoArrays(keys: SqlArray, values: SqlArray): (string | null)[][] {
  if (keys.dimensions.length > 1 || keys.dimensions.length !== values.dimensions.length) {
    throw arrayShapeError('wrong number of array subscripts');
  }
  if (keys.elements.length !== values.elements.length) throw arrayShapeError('mismatched array dimensions');
  return textElements(keys).map((key, index) => [key, textElements(values)[index]]);
}

function objectOfPairs<Part>(
  assembly: Assembly<Part>,
  call: Call,
  pairs: readonly (string | null)[][],
): Datum {
  return assembly.object(
    pairs.map(([key, value]) => {
      if (key === null)
        throw new SqlError(SqlState.nullValueNotAllowed, 'null value not allowed for object key');
      return [key, assembly.part(TEXT, value, call.context)];
    }),
  );
}

function builders<Part>(assembly: Assembly<Part>): SqlFunction[] {
  const returns = assembly.type;
  const { name } = returns;
  const building = { parameters: [], returns, volatility: 'stable' } as const;
  return [
    defineScalar({
      name: `to_${name}`,
      parameters: [ANYELEMENT],
      returns,
      volatility: 'stable',
      runWith: (call, value) => assembly.whole(assembly.part(call.argumentTypes[0], value, call.context)),
    }),
    defineScalar({ ...building, name: `${name}_build_array`, run: () => assembly.array([]) }),
    defineScalar({
      ...building,
      name: `${name}_build_array`,
      variadic: ANY,
      runWith: (call, args) =>
        args &&
        assembly.array(
          args.map((value, index) => assembly.part(argumentType(call, index), value, call.context)),
        ),
    }),
    defineScalar({ ...building, name: `${name}_build_object`, run: () => assembly.object([]) }),
    defineScalar({
      ...building,
      name: `${name}_build_object`,
      variadic: ANY,
      runWith: (call, args) => args && buildObject(assembly, call, args),
    }),
    defineScalar({
      name: `${name}_object`,
      parameters: [TEXT_ARRAY],
      returns,
      runWith: (call, array) => objectOfPairs(assembly, call, pairsOfOneArray(array)),
    }),
    defineScalar({
      name: `${name}_object`,
      parameters: [TEXT_ARRAY, TEXT_ARRAY],
      returns,
      runWith: (call, keys, values) => objectOfPairs(assembly, call, pairsOfTwoArrays(keys, values)),
    }),
  ];
}

function aggregates<Part>(assembly: Assembly<Part>): SqlFunction[] {
  const aggregating = { returns: assembly.type, strict: false, volatility: 'stable' } as const;
  return [
    defineAggregate({
      ...aggregating,
      name: `${assembly.type.name}_agg`,
      parameters: [ANYELEMENT],
      start({ argumentTypes: [type], context }) {
        const parts: Part[] = [];
        return {
          add(value) {
            const part = assembly.part(type, value, context);
            const startsLine = parts.length > 0 && value !== null && isContainerType(type);
            parts.push(startsLine ? assembly.onNewLine(part) : part);
          },
          result: () => (parts.length === 0 ? null : assembly.array(parts)),
        };
      },
    }),
    defineAggregate({
      ...aggregating,
      name: `${assembly.type.name}_object_agg`,
      parameters: [ANY, ANY],
      start({ argumentTypes: [keyType, valueType], context }) {
        const members: [string, Part][] = [];
        return {
          add(key, value) {
            if (key === null) throw invalidParameter('field name must not be null');
            members.push([toJsonKey(keyType, key, context), assembly.part(valueType, value, context)]);
          },
          result: () => (members.length === 0 ? null : assembly.object(members, ' ')),
        };
      },
    }),
  ];
}

function containerToJson(name: string, container: SqlType): SqlFunction {
  return defineScalar({
    name,
    parameters: [container, BOOLEAN],
    defaults: [false],
    returns: JSON_TYPE,
    volatility: 'stable',
    runWith: (call, value, pretty) =>
      toJsonText(call.argumentTypes[0], value, call.context, pretty ? ',\n ' : ','),
  });
}

export const jsonBuilders: readonly SqlFunction[] = [
  ...builders(jsonAssembly),
  ...builders(jsonbAssembly),
  ...aggregates(jsonAssembly),
  ...aggregates(jsonbAssembly),
  containerToJson('array_to_json', ANYARRAY),
  containerToJson('row_to_json', RECORD),
];
