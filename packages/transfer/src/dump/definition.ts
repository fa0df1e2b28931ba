/** A default or a constraint, which is left out of CREATE and added later if it depends on its own object. */
export interface Clause {
  readonly inline: string;
  readonly separate: string;
}

/** What a dump says about one object. Statements have no semicolon. */
export interface Definition {
  readonly oid: number;
  /** Qualified and quoted, as other definitions write it. Overloaded routines share a name. */
  readonly name: string;
  readonly isRoutine?: boolean;
  /** The table that a sequence belongs to. */
  readonly owner?: number;
  /** The name of an object that must come first, though `create` does not mention it. */
  readonly needs?: string;
  readonly clauses?: readonly Clause[];
  /** The statements that create the object, with those of its clauses that are `included`. */
  create(included: (clause: Clause) => boolean): string[];
  /** For a table, what COPY names: the table and its stored columns. */
  readonly copySubject?: string;
  /** Statements that need every object to exist, and are quicker or only right once the rows are in. */
  readonly afterRows?: readonly string[];
  /** Statements that need every table's unique keys. */
  readonly afterKeys?: readonly string[];
  /** Statements that restore what a sequence or a materialized view holds. */
  readonly state?: readonly string[];
}

export function indented(lines: readonly string[]): string {
  return lines.length === 0 ? '()' : `(\n${lines.map((line) => `  ${line}`).join(',\n')}\n)`;
}

export function joinWords(...words: readonly (string | null | false)[]): string {
  return words.filter(Boolean).join(' ');
}
