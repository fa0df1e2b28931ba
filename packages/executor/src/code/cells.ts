/**
 * A long list of expressions, as programs write them: rows of VALUES, arms of OR or CASE. Written out one by
 * one they would make a function too large for V8 to optimize. So each is taken apart into a shape, which is
 * compiled once, and the constants and parameters that fill it, which are data.
 */
import {
  type Column,
  type Expr,
  mapOperands,
  newColumn,
  reference,
  sameExpr,
} from '@minisql/planner/internal';
import type { SqlType, Value } from '@minisql/types';
import { boxed, nullable, type Operand } from './operand.js';
import type { Scope } from './scope.js';

/** Shorter lists are quicker written out. So are those with more shapes. */
const SHORTEST_LOOPED_LIST = 100;
const MOST_COMPARED_SHAPES = 32;

/** Stands for the constant, or the number of the parameter, at one position of a cell's data. */
type Slot = Readonly<{ column: Column; position: number; isParameter: boolean }>;

export class Cells {
  readonly #shapes: Expr[] = [];
  readonly #shapeOfCell: number[] = [];
  readonly #dataOfCell: Value[][] = [];
  readonly #slots: Slot[][] = [];

  constructor(exprs: readonly Expr[]) {
    for (const expr of exprs) {
      const data: Value[] = [];
      this.#shapeOfCell.push(this.#numberOf(this.#shapeOf(expr, data)));
      this.#dataOfCell.push(data);
    }
  }

  /** Null unless the list is long, and of few shapes. */
  static ifWorthIt(exprs: readonly Expr[]): Cells | null {
    const cells = exprs.length < SHORTEST_LOOPED_LIST ? null : new Cells(exprs);
    return cells !== null && cells.#shapes.length <= MOST_COMPARED_SHAPES ? cells : null;
  }

  /** The value of the cell whose number is in the variable `index`. */
  read(index: string, scope: Scope): Operand {
    const { program } = scope;
    const data = program.define('data', `${program.constant(this.#dataOfCell)}[${index}]`);
    const slots = this.#slots.flat();
    const filled = scope.with(
      slots.map(({ column }) => column),
      (_, at) => {
        const datum = `${data}[${slots[at].position}]`;
        return nullable(slots[at].isParameter ? `x.parameters[${datum}]` : datum);
      },
    );
    const value = program.variable('v', 'null');
    program.block(`switch (${program.constant(this.#shapeOfCell)}[${index}])`, () => {
      for (const [number, shape] of this.#shapes.entries()) {
        program.block(`case ${number}:`, () =>
          program.line(`${value} = ${boxed(program, filled.evaluate(shape))}; break;`),
        );
      }
    });
    return nullable(value);
  }

  /** Writes a loop over the cells' values. */
  forEach(scope: Scope, body: (value: Operand, index: string) => void): void {
    const { program } = scope;
    const index = program.name('cell');
    const count = this.#shapeOfCell.length;
    program.frame.fansOut = true;
    program.line(`x.work += ${count >> 3};`);
    program.block(`for (let ${index} = 0; ${index} < ${count}; ${index}++)`, () =>
      body(this.read(index, scope), index),
    );
  }

  #numberOf(shape: Expr): number {
    const shapes = this.#shapes;
    for (let number = Math.max(0, shapes.length - MOST_COMPARED_SHAPES); number < shapes.length; number++)
      if (sameExpr(shapes[number], shape)) return number;
    return shapes.push(shape) - 1;
  }

  #shapeOf(expr: Expr, data: Value[]): Expr {
    // A subquery stays whole, since what was prepared for it is found by its identity.
    if (expr.kind === 'subquery') return expr;
    if (expr.kind !== 'constant' && expr.kind !== 'parameter')
      return mapOperands(expr, (operand) => this.#shapeOf(operand, data));
    data.push(expr.kind === 'constant' ? expr.value : expr.index);
    return reference(this.#slot(data.length - 1, expr.type, expr.kind === 'parameter'));
  }

  #slot(position: number, type: SqlType, isParameter: boolean): Column {
    this.#slots[position] ??= [];
    const slots = this.#slots[position];
    const known = slots.find((slot) => slot.column.type === type && slot.isParameter === isParameter);
    if (known) return known.column;
    const column = newColumn('slot', type);
    slots.push({ column, position, isParameter });
    return column;
  }
}
