import { SqlError, SqlState } from '@minisql/errors';
import type { SqlType, Task, Value } from '@minisql/types';
import { Frame, type Instance } from './frame.js';
import type { Host } from './host.js';
import { execute, runBlock } from './interpreter.js';
import { placeOf, traced } from './reports.js';
import { outputsOf } from './results.js';

/** One call of a body. */
export class Activation {
  readonly #frame: Frame;

  /** `values` and `types` fill the first slots: the parameters, or a trigger's rows and TG_ variables. */
  constructor(
    instance: Instance,
    host: Host,
    resultType: SqlType,
    values: readonly Value[],
    types: readonly SqlType[] = [],
  ) {
    const frame = new Frame(instance, host, resultType, execute);
    for (let slot = 0; slot < values.length; slot++) frame.values[slot] = values[slot];
    for (let slot = 0; slot < types.length; slot++) frame.types[slot] = types[slot];
    this.#frame = frame;
  }

  /** The routine and its line, as an error's context gives them. */
  get place(): string {
    return placeOf(this.#frame);
  }

  /** Gives the rows of a set, or else the one result. */
  *run(): Task<readonly Value[]> {
    const frame = this.#frame;
    const { block, signature, outputs } = frame.instance.program;
    try {
      frame.statement = block;
      const isBare = block.variables.length === 0 && block.exceptions === null;
      const jump = yield* isBare ? execute(frame, block.body) : runBlock(frame, block);
      if (signature.returnsSet) return frame.results;
      if (outputs.length > 0) return [outputsOf(frame)];
      if (signature.returnsVoid) return [''];
      if (jump === 'return') return frame.results;
      frame.statement = null;
      const kind = signature.kind === 'trigger' ? 'trigger procedure' : 'function';
      throw new SqlError(
        SqlState.functionExecutedNoReturnStatement,
        `control reached end of ${kind} without RETURN`,
      );
    } catch (thrown) {
      throw traced(frame, thrown);
    }
  }
}
