/** Checks that are also types, so that each message is described once. */
export type Check<T> = (value: unknown) => value is T;

type Shape = Readonly<Record<string, Check<unknown>>>;
type Checked<C> = C extends Check<infer T> ? T : never;
type OptionalKeys<S extends Shape> = { [K in keyof S]: null extends Checked<S[K]> ? K : never }[keyof S];
type Shaped<S extends Shape> = Readonly<
  { [K in Exclude<keyof S, OptionalKeys<S>>]: Checked<S[K]> } & { [K in OptionalKeys<S>]?: Checked<S[K]> }
>;

export type Shapes = Readonly<Record<string, Shape>>;

/** The union of the messages that `S` describes, tagged by `type`. */
export type MessageOf<S extends Shapes> = {
  [Type in keyof S]: { readonly type: Type } & Shaped<S[Type]>;
}[keyof S];

export const text = (value: unknown): value is string => typeof value === 'string';
export const bytes = (value: unknown): value is Uint8Array => value instanceof Uint8Array;
export const list = (value: unknown): value is unknown[] => Array.isArray(value);
export const count = (value: unknown): value is number =>
  typeof value === 'number' && Number.isSafeInteger(value) && value >= 0;

export function oneOf<const Word extends string>(...words: Word[]): Check<Word> {
  return (value): value is Word => words.includes(value as Word);
}

/** A key may be missing or nil, to the same effect. */
export function optional<T>(check: Check<T>): Check<T | null | undefined> {
  return (value): value is T | null | undefined => value === undefined || value === null || check(value);
}

export function listOf<T>(check: Check<T>): Check<T[]> {
  return (value): value is T[] => Array.isArray(value) && value.every(check);
}

export function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

/** Keys that the shape does not know are left alone. */
export function firstInvalidKey(map: Record<string, unknown>, shape: Shape): string | null {
  for (const key in shape) {
    if (!shape[key](map[key])) return key;
  }
  return null;
}

export function mapOf<S extends Shape>(shape: S): Check<Shaped<S>> {
  return (value): value is Shaped<S> => isMap(value) && firstInvalidKey(value, shape) === null;
}
