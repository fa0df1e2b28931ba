import { MAX_HELD_ROWS, refuseMoreRows } from '../runtime/held-rows.js';
import type { Operand } from './operand.js';
import { orNull } from './operand.js';
import type { Lines, Program } from './program.js';

/** Rows that a step must hold, as one array for each column, so that a row costs no object. */
export class RowStore {
  readonly arrays: string[] = [];
  readonly #declarations: Lines;
  readonly #forms: { canBeNull: boolean; scale: number | undefined }[] = [];

  /** Declares the arrays here. Their number and form are those of the first row that is pushed. */
  constructor(private readonly program: Program) {
    this.#declarations = program.reserve();
  }

  push(operands: readonly Operand[]): void {
    for (const [index, operand] of operands.entries()) {
      if (index === this.arrays.length) {
        this.arrays.push(this.program.name('column'));
        this.#declarations.push(`const ${this.arrays[index]} = [];`);
        this.#forms.push({ canBeNull: operand.isNull !== null, scale: operand.scale });
      }
      const push = `${this.arrays[index]}.push(${orNull(operand)})`;
      this.program.line(
        index > 0 ? `${push};` : `if (${push} > ${MAX_HELD_ROWS}) ${this.program.call(refuseMoreRows)};`,
      );
    }
  }

  read(index: number, row: string): Operand {
    const value = `${this.arrays[index]}[${row}]`;
    const { canBeNull, scale } = this.#forms[index];
    return { value, isNull: canBeNull ? `(${value} === null)` : null, scale };
  }
}
