/** json and jsonb behind one interface, so that each function that reads them is written once. */
import { invalidParameter, type SqlError } from '@minisql/errors';
import {
  arrayOf,
  type Datum,
  formatJsonNode,
  isJsonArray,
  isJsonObject,
  JSON_TYPE,
  JSONB,
  Jsonb,
  type JsonKind,
  type JsonNode,
  type JsonStep,
  jsonbAt,
  jsonKind,
  jsonTextElements,
  jsonTextKind,
  jsonTextMembers,
  jsonTextString,
  type SqlArray,
  type SqlType,
  stepAsIndex,
  TEXT,
} from '@minisql/types';

export const TEXT_ARRAY: SqlType<SqlArray> = arrayOf(TEXT);

export interface JsonForm<Json extends Datum = Datum> {
  readonly type: SqlType<Json>;
  kind(value: Json): JsonKind;
  /** Null unless the value is an object. */
  members(value: Json): (readonly [string, Json])[] | null;
  /** Null unless the value is an array. */
  elements(value: Json): Json[] | null;
  member(value: Json, key: string): Json | null;
  element(value: Json, index: number): Json | null;
  at(value: Json, path: readonly (JsonStep | null)[]): Json | null;
  /** A string without its quotes, SQL's null for JSON's, and anything else as JSON. */
  asText(value: Json): string | null;
}

const jsonForm: JsonForm<string> = {
  type: JSON_TYPE,
  kind: jsonTextKind,
  members: (text) => (jsonTextKind(text) === 'object' ? jsonTextMembers(text) : null),
  elements: (text) => (jsonTextKind(text) === 'array' ? jsonTextElements(text) : null),
  member: (text, key) => jsonForm.members(text)?.findLast(([name]) => name === key)?.[1] ?? null,
  element: (text, index) => jsonForm.elements(text)?.at(index) ?? null,
  at(text, path) {
    let part: string | null = text.trim();
    for (const step of path) {
      if (part === null || step === null) return null;
      const index: number | null = jsonTextKind(part) === 'array' ? stepAsIndex(step) : null;
      part = index === null ? jsonForm.member(part, String(step)) : jsonForm.element(part, index);
    }
    return part;
  },
  asText(text) {
    const kind = jsonTextKind(text);
    if (kind === 'null') return null;
    return kind === 'string' ? jsonTextString(text) : text;
  },
};

function wrap(node: JsonNode | undefined): Jsonb | null {
  return node === undefined ? null : new Jsonb(node);
}

const jsonbForm: JsonForm<Jsonb> = {
  type: JSONB,
  kind: ({ root }) => jsonKind(root),
  members: ({ root }) =>
    isJsonObject(root) ? Array.from(root, ([key, node]) => [key, new Jsonb(node)]) : null,
  elements: ({ root }) => (isJsonArray(root) ? root.map((node) => new Jsonb(node)) : null),
  member: ({ root }, key) => (isJsonObject(root) ? wrap(root.get(key)) : null),
  element: ({ root }, index) => (isJsonObject(root) ? null : wrap(asElements(root).at(index))),
  at: jsonbAt,
  asText: ({ root }) => (root === null || typeof root === 'string' ? root : formatJsonNode(root)),
};

export const jsonForms: readonly JsonForm[] = [jsonForm, jsonbForm];

/** Several jsonb operators take what is not an array as an array of that one thing. */
export function asElements(node: JsonNode): readonly JsonNode[] {
  return isJsonArray(node) ? node : [node];
}

export function textElements(array: SqlArray): readonly (string | null)[] {
  return array.elements as readonly (string | null)[];
}

function wrongKind(caller: string, kind: JsonKind): SqlError {
  const found = kind === 'array' || kind === 'object' ? `an ${kind}` : 'a scalar';
  return invalidParameter(`cannot call ${caller} on ${found}`);
}

export function requireMembers(form: JsonForm, value: Datum, caller: string): (readonly [string, Datum])[] {
  const members = form.members(value);
  if (members === null) throw wrongKind(caller, form.kind(value));
  return members;
}

export function requireElements(form: JsonForm, value: Datum, caller: string): Datum[] {
  const elements = form.elements(value);
  if (elements === null) throw wrongKind(caller, form.kind(value));
  return elements;
}
