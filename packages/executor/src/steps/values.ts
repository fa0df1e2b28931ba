/** VALUES. However long the list, its constants are data, and each shape of expression is compiled once. */
import {
  type Column,
  type Columns,
  type Expr,
  mapOperands,
  newColumn,
  type PlanOf,
  reference,
  sameExpr,
} from '@minisql/planner/internal';
import type { SqlType, Value } from '@minisql/types';
import { rangeLoop } from '../code/loops.js';
import { boxed, nullable, type Operand, pinned } from '../code/operand.js';
import type { Consumer, Scope } from '../code/scope.js';

/** Stands for the constant, or the number of the parameter, at one position of a cell's data. */
type Slot = Readonly<{ column: Column; position: number; isParameter: boolean }>;

/** One column's cells, each taken apart into a shape and the data that fills it. */
class Cells {
  readonly shapes: Expr[] = [];
  readonly shapeOfRow: number[] = [];
  readonly dataOfRow: Value[][] = [];
  readonly slots: Slot[] = [];

  constructor(cells: readonly Expr[]) {
    for (const cell of cells) {
      const data: Value[] = [];
      const shape = this.#shapeOf(cell, data);
      const known = this.shapes.findIndex((other) => sameExpr(other, shape));
      this.shapeOfRow.push(known >= 0 ? known : this.shapes.push(shape) - 1);
      this.dataOfRow.push(data);
    }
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
    const known = this.slots.find(
      (slot) => slot.position === position && slot.column.type === type && slot.isParameter === isParameter,
    );
    if (known) return known.column;
    const column = newColumn('slot', type);
    this.slots.push({ column, position, isParameter });
    return column;
  }
}

function readCell(cells: readonly Expr[], row: string, scope: Scope): Operand {
  const { program } = scope;
  if (cells.every((cell) => cell.kind === 'constant')) {
    return nullable(program.define('v', `${program.constant(cells.map((cell) => cell.value))}[${row}]`));
  }
  const { shapes, shapeOfRow, dataOfRow, slots } = new Cells(cells);
  const data = program.define('data', `${program.constant(dataOfRow)}[${row}]`);
  const filled = scope.with(
    slots.map(({ column }) => column),
    (_, index) =>
      nullable(
        slots[index].isParameter
          ? `x.parameters[${data}[${slots[index].position}]]`
          : `${data}[${slots[index].position}]`,
      ),
  );
  const value = program.variable('v', 'null');
  program.block(`switch (${program.constant(shapeOfRow)}[${row}])`, () => {
    for (const [index, shape] of shapes.entries()) {
      program.block(`case ${index}:`, () =>
        program.line(`${value} = ${boxed(program, filled.evaluate(shape))}; break;`),
      );
    }
  });
  return nullable(value);
}

export function produceValues(
  { columns, rows }: PlanOf<'values'>,
  scope: Scope,
  needed: Columns,
  consume: Consumer,
): void {
  const { program } = scope;
  const positions = [...columns.keys()].filter((position) => needed.has(columns[position]));
  const read = positions.map((position) => columns[position]);
  if (rows.length === 1) {
    consume(scope.with(read, (_, index) => pinned(program, scope.evaluate(rows[0][positions[index]]))));
    return;
  }
  rangeLoop(program, {
    to: String(rows.length),
    body: (row) =>
      consume(
        scope.with(read, (_, index) =>
          readCell(
            rows.map((cells) => cells[positions[index]]),
            row,
            scope,
          ),
        ),
      ),
  });
}
