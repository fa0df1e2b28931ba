import type { JsonNode, JsonObject, ValueContext } from '@minisql/types';
import type { PathItem } from './datetime.js';

/** What a part of a path can refer to while it runs. */
export type PathScope = Readonly<{
  root: JsonNode;
  /** Null for the operators, which take none and read every variable as JSON's null. */
  variables: JsonObject | null;
  current: PathItem;
  /** Only the functions that end in `_tz` may use its time zone. */
  session: ValueContext | null;
  lastIndex: number;
  /** Lax mode, where an array stands for its elements and anything else for an array of itself. */
  lax: boolean;
  /** Whether a missing key or element gives nothing rather than an error: in lax mode, and after `.**`. */
  forgiving: boolean;
  /** The numbers that `.keyvalue()` has given to objects. */
  objectIds: Map<JsonNode, number>;
  /** A path cannot pause, and nested filters or `.**` can take exponential time, so its steps are limited. */
  work: { steps: number };
}>;
