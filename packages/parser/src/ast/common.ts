/**
 * The tree is plain, immutable data. Every node has a span and a `kind` that no other node shares.
 * An absent part is `null` or an empty list, never `undefined`. Unquoted names are in lower case.
 */
import type { Span } from '@minisql/errors';

export type NodeOf<Kind extends string, Fields = unknown> = Readonly<{ kind: Kind; span: Span } & Fields>;

/** `orders`, `shop.orders` or `main.shop.orders` */
export type QualifiedName = NodeOf<'name', { database: string | null; schema: string | null; name: string }>;

/** A type under its name in pg_type: `character varying(20)[]` is `varchar`, `[20]` and one dimension. */
export type TypeName = NodeOf<
  'type',
  {
    schema: string | null;
    name: string;
    /** For an interval: PostgreSQL's mask of fields, then the precision if there is one. */
    modifiers: readonly number[];
    arrayDimensions: number;
    /** `orders.price%TYPE`, in a function's signature: `schema` is then `orders`, and `name` is `price`. */
    ofColumn: boolean;
  }
>;

/** `AS name (columns)` */
export type Alias = NodeOf<'alias', { name: string; columns: readonly string[] }>;

/** `fillfactor = 70`, `FORMAT csv`, `FORCE_QUOTE (a, b)` or `ANALYZE`. Any scalar is given as text. */
export type Option = NodeOf<'option', { name: string; value: string | readonly string[] | null }>;

export type SortDirection = 'asc' | 'desc';
export type NullsOrder = 'first' | 'last';
