/** Functions that take a part out of json or jsonb. Most give JSON, and have a twin that gives text. */
import { invalidParameter } from '@minisql/errors';
import { type Datum, INT4, NO_MODIFIER, recordOf, type SqlType, TEXT, type Value } from '@minisql/types';
import { defineScalar, defineSet, type SqlFunction } from '../definition.js';
import {
  type JsonForm,
  jsonForms,
  requireElements,
  requireMembers,
  TEXT_ARRAY,
  textElements,
} from './forms.js';

interface Output {
  readonly type: SqlType;
  /** What ends the names of the functions, and of the operators. */
  readonly suffix: string;
  readonly arrow: string;
  convert(part: Value): Value;
}

function extractors(form: JsonForm, { type: returns, suffix, arrow, convert }: Output): SqlFunction[] {
  const { type } = form;
  const named = (name: string): string => `${type.name}_${name}${suffix}`;
  return [
    ...[`-${arrow}`, named('object_field')].map((name) =>
      defineScalar({
        name,
        parameters: [type, TEXT],
        returns,
        run: (value, key) => convert(form.member(value, key)),
      }),
    ),
    ...[`-${arrow}`, named('array_element')].map((name) =>
      defineScalar({
        name,
        parameters: [type, INT4],
        returns,
        run: (value, index) => convert(form.element(value, index)),
      }),
    ),
    defineScalar({
      name: `#${arrow}`,
      parameters: [type, TEXT_ARRAY],
      returns,
      run: (value, path) => convert(form.at(value, textElements(path))),
    }),
    defineScalar({
      name: named('extract_path'),
      parameters: [type],
      variadic: TEXT,
      returns,
      run: (value, path) => path && convert(form.at(value, path as readonly (string | null)[])),
    }),
    defineSet({
      name: named('each'),
      parameters: [type],
      returns: recordOf([
        { name: 'key', type: TEXT, modifier: NO_MODIFIER },
        { name: 'value', type: returns, modifier: NO_MODIFIER },
      ]),
      rows: (_, value) =>
        requireMembers(form, value, named('each')).map(([key, member]) => [key, convert(member)]),
    }),
    defineSet({
      name: named('array_elements'),
      parameters: [type],
      returns,
      resultName: 'value',
      rows: (_, value) => requireElements(form, value, named('array_elements')).map(convert),
    }),
  ];
}

function arrayLength(form: JsonForm, value: Datum): number {
  const elements = form.elements(value);
  if (elements !== null) return elements.length;
  throw invalidParameter(
    `cannot get array length of a ${form.kind(value) === 'object' ? 'non-array' : 'scalar'}`,
  );
}

function accessors(form: JsonForm): SqlFunction[] {
  const { type } = form;
  const parameters = [type] as const;
  const asText = (part: Value): Value => (part === null ? null : form.asText(part));
  return [
    ...extractors(form, { type, suffix: '', arrow: '>', convert: (part) => part }),
    ...extractors(form, { type: TEXT, suffix: '_text', arrow: '>>', convert: asText }),
    defineScalar({
      name: `${type.name}_typeof`,
      parameters,
      returns: TEXT,
      run: (value) => form.kind(value),
    }),
    defineScalar({
      name: `${type.name}_array_length`,
      parameters,
      returns: INT4,
      run: (value) => arrayLength(form, value),
    }),
    defineSet({
      name: `${type.name}_object_keys`,
      parameters,
      returns: TEXT,
      rows: (_, value) => requireMembers(form, value, `${type.name}_object_keys`).map(([key]) => key),
    }),
  ];
}

export const jsonAccessors: readonly SqlFunction[] = jsonForms.flatMap(accessors);
