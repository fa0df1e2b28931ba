import { digest } from '@minisql/crypto';
import { BYTEA, checkInt4, formatHex, INT4, joinBytes, TEXT } from '@minisql/types';
import { defineAggregate, defineScalar, type SqlFunction } from '../definition.js';
import { overlayEnd, substringRange } from '../text/slicing.js';
import { byteAccessFunctions } from './bits.js';
import { toLatin1 } from './bytes.js';
import { conversionFunctions } from './conversions.js';

function substring(bytes: Uint8Array, position: number, length: number): Uint8Array {
  return bytes.slice(...substringRange(position, length));
}

function overlay(bytes: Uint8Array, placed: Uint8Array, position: number, length: number): Uint8Array {
  const rest = substring(bytes, overlayEnd(position, length), Infinity);
  return joinBytes([bytes.subarray(0, position - 1), placed, rest]);
}

function trimStart(bytes: Uint8Array, trimmed: Uint8Array): Uint8Array {
  const start = bytes.findIndex((byte) => !trimmed.includes(byte));
  return bytes.slice(start < 0 ? bytes.length : start);
}

function trimEnd(bytes: Uint8Array, trimmed: Uint8Array): Uint8Array {
  return bytes.slice(0, bytes.findLastIndex((byte) => !trimmed.includes(byte)) + 1);
}

const md5 = (data: Uint8Array | string): string => formatHex(digest('md5', data));

const measures = { parameters: [BYTEA], returns: INT4 } as const;
const combines = { parameters: [BYTEA, BYTEA], returns: BYTEA } as const;

export const byteaFunctions: readonly SqlFunction[] = [
  ...byteAccessFunctions,
  ...conversionFunctions,
  ...['length', 'octet_length'].map((name) =>
    defineScalar({ ...measures, name, run: (bytes) => bytes.length }),
  ),
  defineScalar({ ...measures, name: 'bit_length', run: (bytes) => checkInt4(bytes.length * 8) }),
  defineScalar({ ...combines, name: '||', run: (left, right) => joinBytes([left, right]) }),
  defineScalar({ ...combines, name: 'ltrim', run: trimStart }),
  defineScalar({ ...combines, name: 'rtrim', run: trimEnd }),
  defineScalar({
    ...combines,
    name: 'btrim',
    run: (bytes, trimmed) => trimEnd(trimStart(bytes, trimmed), trimmed),
  }),
  ...['substring', 'substr'].flatMap((name) => [
    defineScalar({ name, parameters: [BYTEA, INT4, INT4], returns: BYTEA, run: substring }),
    defineScalar({
      name,
      parameters: [BYTEA, INT4],
      returns: BYTEA,
      run: (bytes, from) => substring(bytes, from, Infinity),
    }),
  ]),
  defineScalar({ name: 'overlay', parameters: [BYTEA, BYTEA, INT4, INT4], returns: BYTEA, run: overlay }),
  defineScalar({
    name: 'overlay',
    parameters: [BYTEA, BYTEA, INT4],
    returns: BYTEA,
    run: (bytes, placed, position) => overlay(bytes, placed, position, placed.length),
  }),
  defineScalar({
    name: 'position',
    parameters: [BYTEA, BYTEA],
    returns: INT4,
    run: (bytes, sought) => toLatin1(bytes).indexOf(toLatin1(sought)) + 1,
  }),
  defineScalar({ name: 'md5', parameters: [TEXT], returns: TEXT, neverNull: true, run: md5 }),
  defineScalar({ name: 'md5', parameters: [BYTEA], returns: TEXT, neverNull: true, run: md5 }),
  ...(['sha224', 'sha256', 'sha384', 'sha512'] as const).map((name) =>
    defineScalar({ name, parameters: [BYTEA], returns: BYTEA, run: (bytes) => digest(name, bytes) }),
  ),
  defineAggregate({
    ...combines,
    name: 'string_agg',
    strict: false,
    start() {
      const parts: Uint8Array[] = [];
      return {
        add(bytes, delimiter) {
          if (bytes === null) return;
          if (parts.length > 0 && delimiter !== null) parts.push(delimiter);
          parts.push(bytes);
        },
        result: () => (parts.length === 0 ? null : joinBytes(parts)),
      };
    },
  }),
];
