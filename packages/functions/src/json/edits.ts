/** Functions that give a changed copy of a JSON value. What they leave alone is shared with the original. */
import { invalidParameter, SqlError, SqlState } from '@minisql/errors';
import {
  arrayShapeError,
  assembledJsonb,
  BOOLEAN,
  checkElementCount,
  INT4,
  isJsonArray,
  isJsonObject,
  JSON_TYPE,
  JSONB,
  Jsonb,
  type JsonNode,
  type JsonObject,
  jsonObject,
  jsonTextElements,
  jsonTextKind,
  jsonTextMembers,
  jsonTextString,
  prettyJsonNode,
  requireIndex,
  type SqlArray,
  TEXT,
} from '@minisql/types';
import { defineScalar, type SqlFunction } from '../definition.js';
import { asElements, TEXT_ARRAY, textElements } from './forms.js';

/** What happens at the end of a path. `replace` is `set` that adds nothing new. */
type Edit =
  | Readonly<{ kind: 'delete' }>
  | Readonly<{ kind: 'replace' | 'set' | 'insertBefore' | 'insertAfter'; node: JsonNode }>;

type Container = JsonObject | readonly JsonNode[];

function requireContainer({ root }: Jsonb, action: string): Container {
  if (isJsonArray(root) || isJsonObject(root)) return root;
  throw invalidParameter(`cannot ${action} scalar`);
}

function textList(array: SqlArray): readonly (string | null)[] {
  if (array.dimensions.length > 1) throw arrayShapeError('wrong number of array subscripts');
  return textElements(array);
}

function withoutKeys(container: Container, keys: readonly (string | null)[]): Container {
  const isKept = (key: JsonNode): boolean => typeof key !== 'string' || !keys.includes(key);
  return isJsonArray(container)
    ? container.filter(isKept)
    : new Map([...container].filter(([key]) => isKept(key)));
}

function editMember(object: JsonObject, key: string, edit: Edit): JsonNode {
  if (edit.kind === 'delete') return withoutKeys(object, [key]);
  if (!object.has(key)) return edit.kind === 'replace' ? object : jsonObject([...object, [key, edit.node]]);
  if (edit.kind === 'replace' || edit.kind === 'set') return new Map(object).set(key, edit.node);
  throw invalidParameter(
    'cannot replace existing key',
    'Try using the function jsonb_set to replace key value.',
  );
}

/** Something new for a place beyond either end goes at that end. */
function editElement(array: readonly JsonNode[], index: number, edit: Edit): JsonNode {
  const position = index < 0 ? array.length + index : index;
  if (position < 0 || position >= array.length) {
    if (edit.kind === 'delete' || edit.kind === 'replace') return array;
    return position < 0 ? [edit.node, ...array] : [...array, edit.node];
  }
  if (edit.kind === 'delete') return array.toSpliced(position, 1);
  if (edit.kind === 'replace' || edit.kind === 'set') return array.with(position, edit.node);
  return array.toSpliced(edit.kind === 'insertAfter' ? position + 1 : position, 0, edit.node);
}

function editNode(node: JsonNode, path: readonly (string | null)[], level: number, edit: Edit): JsonNode {
  const step = path[level];
  if (step === null)
    throw new SqlError(SqlState.nullValueNotAllowed, `path element at position ${level + 1} is null`);
  const editOfChild = (child: JsonNode | undefined): Edit | null => {
    if (level === path.length - 1) return edit;
    return child === undefined ? null : { kind: 'replace', node: editNode(child, path, level + 1, edit) };
  };
  if (isJsonObject(node)) {
    const change = editOfChild(node.get(step));
    return change === null ? node : editMember(node, step, change);
  }
  if (!isJsonArray(node)) return node;
  const index = requireIndex(step, level);
  const change = editOfChild(node.at(index));
  return change === null ? node : editElement(node, index, change);
}

function editPath(value: Jsonb, pathArray: SqlArray, edit: Edit): Jsonb {
  const path = textList(pathArray);
  const root = requireContainer(value, edit.kind === 'delete' ? 'delete path in' : 'set path in');
  const isEmpty = (isJsonArray(root) ? root.length : root.size) === 0;
  if (path.length === 0 || (isEmpty && (edit.kind === 'delete' || edit.kind === 'replace'))) return value;
  return assembledJsonb(editNode(root, path, 0, edit));
}

function set(value: Jsonb, path: SqlArray, { root: node }: Jsonb, create: boolean): Jsonb {
  return editPath(value, path, { kind: create ? 'set' : 'replace', node });
}

function setToNull(value: Jsonb, path: SqlArray, create: boolean, treatment: string | null): Jsonb {
  switch (treatment) {
    case 'use_json_null':
      return set(value, path, new Jsonb(null), create);
    case 'delete_key':
      return editPath(value, path, { kind: 'delete' });
    case 'return_target':
      return value;
    case 'raise_exception':
      throw new SqlError(SqlState.nullValueNotAllowed, 'JSON value must not be null');
    default:
      throw invalidParameter(
        'null_value_treatment must be "delete_key", "return_target", "use_json_null", or "raise_exception"',
      );
  }
}

function concatenate({ root: left }: Jsonb, { root: right }: Jsonb): Jsonb {
  if (isJsonObject(left) && isJsonObject(right)) return new Jsonb(jsonObject([...left, ...right]));
  const elements = asElements(left).concat(asElements(right));
  checkElementCount(elements.length);
  return assembledJsonb(elements);
}

function deleteElement(value: Jsonb, index: number): Jsonb {
  const root = requireContainer(value, 'delete from');
  if (!isJsonArray(root)) throw invalidParameter('cannot delete from object using integer index');
  return new Jsonb(editElement(root, index, { kind: 'delete' }));
}

function deleteKeys(value: Jsonb, keys: readonly (string | null)[]): Jsonb {
  return new Jsonb(withoutKeys(requireContainer(value, 'delete from'), keys));
}

function nodeWithoutNulls(node: JsonNode): JsonNode {
  if (isJsonArray(node)) return node.map(nodeWithoutNulls);
  if (!isJsonObject(node)) return node;
  const members = [...node].filter(([, member]) => member !== null);
  return new Map(members.map(([key, member]) => [key, nodeWithoutNulls(member)]));
}

function textWithoutNulls(text: string): string {
  switch (jsonTextKind(text)) {
    case 'array':
      return `[${jsonTextElements(text).map(textWithoutNulls).join(',')}]`;
    case 'object': {
      const members = jsonTextMembers(text).filter(([, member]) => member !== 'null');
      return `{${members.map(([key, member]) => `${JSON.stringify(key)}:${textWithoutNulls(member)}`).join(',')}}`;
    }
    case 'string':
      return JSON.stringify(jsonTextString(text));
    default:
      return text.trim();
  }
}

const returns = JSONB;
const SET_PARAMETER_NAMES = ['jsonb_in', 'path', 'replacement', 'create_if_missing'];

export const jsonEdits: readonly SqlFunction[] = [
  ...['||', 'jsonb_concat'].map((name) =>
    defineScalar({ name, parameters: [JSONB, JSONB], returns, run: concatenate }),
  ),
  ...['-', 'jsonb_delete'].flatMap((name) => [
    defineScalar({ name, parameters: [JSONB, TEXT], returns, run: (value, key) => deleteKeys(value, [key]) }),
    defineScalar({ name, parameters: [JSONB, INT4], returns, run: deleteElement }),
  ]),
  defineScalar({
    name: '-',
    parameters: [JSONB, TEXT_ARRAY],
    returns,
    run: (value, keys) => deleteKeys(value, textList(keys)),
  }),
  defineScalar({
    name: 'jsonb_delete',
    parameters: [JSONB],
    variadic: TEXT,
    returns,
    run: (value, keys) => keys && deleteKeys(value, keys as readonly (string | null)[]),
  }),
  ...['#-', 'jsonb_delete_path'].map((name) =>
    defineScalar({
      name,
      parameters: [JSONB, TEXT_ARRAY],
      returns,
      run: (value, path) => editPath(value, path, { kind: 'delete' }),
    }),
  ),
  defineScalar({
    name: 'jsonb_set',
    parameters: [JSONB, TEXT_ARRAY, JSONB, BOOLEAN],
    parameterNames: SET_PARAMETER_NAMES,
    defaults: [true],
    returns,
    run: set,
  }),
  defineScalar({
    name: 'jsonb_set_lax',
    parameters: [JSONB, TEXT_ARRAY, JSONB, BOOLEAN, TEXT],
    parameterNames: [...SET_PARAMETER_NAMES, 'null_value_treatment'],
    defaults: [true, 'use_json_null'],
    returns,
    strict: false,
    run(value, path, replacement, create, treatment) {
      if (value === null || path === null || create === null) return null;
      if (replacement === null || treatment === null) return setToNull(value, path, create, treatment);
      return set(value, path, replacement, create);
    },
  }),
  defineScalar({
    name: 'jsonb_insert',
    parameters: [JSONB, TEXT_ARRAY, JSONB, BOOLEAN],
    parameterNames: ['jsonb_in', 'path', 'replacement', 'insert_after'],
    defaults: [false],
    returns,
    run: (value, path, { root: node }, after) =>
      editPath(value, path, { kind: after ? 'insertAfter' : 'insertBefore', node }),
  }),
  defineScalar({
    name: 'jsonb_strip_nulls',
    parameters: [JSONB],
    returns,
    run: ({ root }) => new Jsonb(nodeWithoutNulls(root)),
  }),
  defineScalar({
    name: 'json_strip_nulls',
    parameters: [JSON_TYPE],
    returns: JSON_TYPE,
    run: textWithoutNulls,
  }),
  defineScalar({
    name: 'jsonb_pretty',
    parameters: [JSONB],
    returns: TEXT,
    run: ({ root }) => prettyJsonNode(root),
  }),
];
