/** VALUES. However long the list, its constants are data, and each shape of expression is compiled once. */
import type { Columns, Expr, PlanOf } from '@minisql/planner/internal';
import { Cells } from '../code/cells.js';
import { rangeLoop } from '../code/loops.js';
import { nullable, type Operand, pinned } from '../code/operand.js';
import type { Consumer, Scope } from '../code/scope.js';

function readCell(cells: readonly Expr[], row: string, scope: Scope): Operand {
  const { program } = scope;
  if (!cells.every((cell) => cell.kind === 'constant')) return new Cells(cells).read(row, scope);
  return nullable(program.define('v', `${program.constant(cells.map((cell) => cell.value))}[${row}]`));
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
