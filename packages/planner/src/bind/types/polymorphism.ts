/** Works out what `anyelement`, `anycompatible` and their kin stand for in one call. */
import {
  ANY,
  ANYARRAY,
  ANYCOMPATIBLE,
  ANYCOMPATIBLEARRAY,
  ANYCOMPATIBLENONARRAY,
  ANYELEMENT,
  ANYENUM,
  ANYNONARRAY,
  baseType,
  recordOf,
  type SqlType,
  UNKNOWN,
} from '@minisql/types';
import { typeMismatch } from '../errors.js';
import { findCommonType } from './common-type.js';
import { convertsImplicitly } from './conversion.js';
import { arrayTypeOf } from './resolve-type.js';

const ELEMENT_TYPES: readonly SqlType[] = [ANYELEMENT, ANYNONARRAY, ANYENUM];

const COMPATIBLE_TYPES: readonly SqlType[] = [ANYCOMPATIBLE, ANYCOMPATIBLENONARRAY];

export const isPolymorphic = (type: SqlType): boolean =>
  type.category === 'P' &&
  [...ELEMENT_TYPES, ANY, ANYARRAY, ...COMPATIBLE_TYPES, ANYCOMPATIBLEARRAY].includes(type);

/** `element` is null if only untyped literals stood for it. */
export type TypeChoice = Readonly<{ element: SqlType | null; compatible: SqlType }>;

/** Gives null if the arguments contradict each other, or do not fit their parameters. */
export function chooseTypes(parameters: readonly SqlType[], args: readonly SqlType[]): TypeChoice | null {
  const elements: SqlType[] = [];
  const compatibles: SqlType[] = [];
  for (const [index, parameter] of parameters.entries()) {
    const arg = args[index];
    if (arg === UNKNOWN) continue;
    if (parameter === ANYARRAY || parameter === ANYCOMPATIBLEARRAY) {
      if (!arg.element) return null;
      (parameter === ANYARRAY ? elements : compatibles).push(arg.element);
    } else if (COMPATIBLE_TYPES.includes(parameter)) {
      compatibles.push(arg);
    } else if (ELEMENT_TYPES.includes(parameter)) {
      elements.push(arg);
    }
  }
  const element = elements.at(0) ?? null;
  if (elements.some((type) => type.oid !== element?.oid)) return null;
  if (parameters.includes(ANYNONARRAY) && element?.element) return null;
  if (parameters.includes(ANYENUM) && (!element || baseType(element).category !== 'E')) return null;

  const compatible = findCommonType(compatibles.length > 0 ? compatibles : [UNKNOWN]);
  if (!('oid' in compatible) || !compatibles.every((type) => convertsImplicitly(type, compatible)))
    return null;
  const needsScalar = parameters.includes(ANYCOMPATIBLEARRAY) || parameters.includes(ANYCOMPATIBLENONARRAY);
  if (needsScalar && compatible.element) return null;
  return { element, compatible };
}

/** The type that a parameter or a result has in this call. */
export function concreteType(declared: SqlType, choice: TypeChoice): SqlType {
  const { element, compatible } = choice;
  if (declared.fields?.some(({ type }) => isPolymorphic(type)))
    return recordOf(declared.fields.map((field) => ({ ...field, type: concreteType(field.type, choice) })));
  if (COMPATIBLE_TYPES.includes(declared)) return compatible;
  if (declared === ANYCOMPATIBLEARRAY) return arrayTypeOf(compatible);
  if (declared !== ANYARRAY && !ELEMENT_TYPES.includes(declared)) return declared;
  if (!element)
    throw typeMismatch('could not determine polymorphic type because input has type unknown', undefined);
  return declared === ANYARRAY ? arrayTypeOf(element) : element;
}
