import { assert } from '@minisql/errors';
import type { Column, Columns, Expr, Plan, PlanOf } from '@minisql/planner/internal';
import type { Operand } from './operand.js';
import type { Program } from './program.js';

/** Writes the code that handles one row, whose columns are in `scope`. */
export type Consumer = (scope: Scope) => void;

export type WritePlan = PlanOf<'insert' | 'update' | 'delete' | 'merge'>;

/** The way back into the compiler's mutually recursive parts. */
export interface Compiler {
  /** Writes the statements that compute an expression. */
  evaluate(expr: Expr, scope: Scope): Operand;
  /** Writes the loops that give a plan's rows, with at least the `needed` columns. It calls `consume` once. */
  produce(plan: Plan, scope: Scope, needed: Columns, consume: Consumer): void;
  /** Gives the variable that holds the `TableWriter` of a step that writes. */
  startWriter(plan: WritePlan, program: Program): string;
}

/** What the code at one place can read: columns, and things that were set up for the steps inside. */
export class Scope {
  private constructor(
    readonly program: Program,
    private readonly compiler: Compiler,
    private readonly parent: Scope | null,
    private readonly entries: ReadonlyMap<object, unknown>,
  ) {}

  static root(program: Program, compiler: Compiler): Scope {
    return new Scope(program, compiler, null, new Map());
  }

  /** Adds columns. `operandOf` is asked in order, so it may write code. */
  with(columns: Iterable<Column>, operandOf: (column: Column, index: number) => Operand): Scope {
    const entries = new Map([...columns].map((column, index) => [column, operandOf(column, index)]));
    return new Scope(this.program, this.compiler, this, entries);
  }

  withPrepared(node: Plan | Expr, prepared: unknown): Scope {
    return new Scope(this.program, this.compiler, this, new Map([[node, prepared]]));
  }

  find<Entry>(key: object): Entry | undefined {
    for (let scope: Scope | null = this; scope; scope = scope.parent) {
      const entry = scope.entries.get(key);
      if (entry !== undefined) return entry as Entry;
    }
    return undefined;
  }

  hasAll(columns: Columns): boolean {
    return [...columns].every((column) => this.find(column) !== undefined);
  }

  column(column: Column): Operand {
    const operand = this.find<Operand>(column);
    assert(operand, `column "${column.name}" to be in scope`);
    return operand;
  }

  evaluate(expr: Expr): Operand {
    return this.compiler.evaluate(expr, this);
  }

  produce(plan: Plan, needed: Columns, consume: Consumer): void {
    this.compiler.produce(plan, this, needed, consume);
  }

  startWriter(plan: WritePlan): string {
    return this.compiler.startWriter(plan, this.program);
  }
}
