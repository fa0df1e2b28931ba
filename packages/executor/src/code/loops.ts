/**
 * Loops over rows, and where they pause.
 *
 * An outermost loop is a plain function of its own, called for a batch at a time: V8 optimizes that early
 * and well. A loop within it only counts its work, and the outer one returns when the budget is spent. A
 * third level can multiply that work, so there the code pauses in place and becomes a generator.
 */
import type { Program } from './program.js';

function inLoop(program: Program, head: string, body: () => void): void {
  const { frame } = program;
  frame.fansOut = true;
  frame.loopDepth++;
  program.block(head, body);
  frame.loopDepth--;
}

/** A loop whose length is not known beforehand. `head` is its `for (…)`. */
export function openLoop(program: Program, head: string, body: () => void): void {
  const isWatched = program.frame.loopDepth === 1;
  inLoop(program, head, () => {
    program.line('x.work++;');
    if (!isWatched) program.pauseIfDue();
    body();
  });
}

export interface RangeLoop {
  readonly from?: string;
  readonly to: string;
  /** Declares what the body reads. It is written inside the hot function, so that those are its locals. */
  prepare?(): void;
  body(index: string): void;
}

function batchedLoop(program: Program, { from = '0', to, prepare, body }: RangeLoop): void {
  const index = program.name('i');
  const { code, frame } = program.nested('from, to', 1, () => {
    prepare?.();
    program.block(`for (let ${index} = from; ${index} < to; ${index}++)`, () => {
      const check = program.reserve();
      body(index);
      if (program.frame.fansOut) check.push(`if (x.work > x.budget && ${index} > from) return ${index};`);
    });
    program.line('return to;');
  });
  const batch = program.define('batch', code);
  const at = program.name('at');
  program.block(`for (let ${at} = ${from}; ${at} < ${to}; )`, () => {
    const call = `${batch}(${at}, Math.min(${to}, ${at} + x.budget))`;
    const reached = program.define('reached', frame.pauses ? program.awaiting(call) : call);
    for (const [position, label] of frame.exits.entries())
      program.line(`if (${reached} === ${-1 - position}) ${program.leave(label)}`);
    program.line(`x.work += ${reached} - ${at};`);
    program.line(`${at} = ${reached};`);
    program.pauseIfDue();
  });
}

/** A loop over the integers from `from` up to `to`, which must not change meanwhile. */
export function rangeLoop(program: Program, loop: RangeLoop): void {
  const { loopDepth } = program.frame;
  if (loopDepth === 0) {
    batchedLoop(program, loop);
    return;
  }
  const { from = '0', to, prepare, body } = loop;
  const index = program.name('i');
  program.line(`x.work += ${to} - ${from};`);
  if (loopDepth > 1) program.pauseIfDue();
  prepare?.();
  inLoop(program, `for (let ${index} = ${from}; ${index} < ${to}; ${index}++)`, () => body(index));
}
