/** Set-returning calls, in FROM or in a select list. */
import type { Columns, PlanOf, SetCall } from '@minisql/planner/internal';
import { openLoop } from '../code/loops.js';
import { alsoNeeding } from '../code/needs.js';
import { boxed, notNull, nullable } from '../code/operand.js';
import type { Consumer, Scope } from '../code/scope.js';
import { applyFunction, argumentsFor, callSite } from '../expressions/calls.js';

/** Gives the variable that holds an iterator over the call's rows. */
function startCall(call: SetCall, scope: Scope): string {
  const { program } = scope;
  const { callee, args, spread, returnType } = call;
  const operands = args.map((arg) => scope.evaluate(arg));
  let rows: string;
  if (callee.kind === 'scalar') {
    const result = applyFunction({ kind: 'call', type: returnType, callee, args, spread }, operands, program);
    rows = `[${boxed(program, result)}]`;
  } else {
    const { list, skip } = argumentsFor(program, call, operands);
    const code = program.constant(callee.rows ?? callee.rowsTask);
    const passed = [callSite(program, call, returnType), ...list];
    const invocation = `${code}(${passed.join(', ')})`;
    rows = `(${skip ?? 'false'} ? [] : ${callee.rows ? invocation : program.awaiting(invocation)})`;
  }
  return program.define('rows', `${rows}[Symbol.iterator]()`);
}

export function produceExpand(
  { input, calls, ordinality }: PlanOf<'expand'>,
  outer: Scope,
  needed: Columns,
  consume: Consumer,
): void {
  const { program } = outer;
  outer.produce(
    input,
    alsoNeeding(
      needed,
      calls.flatMap(({ args }) => args),
    ),
    (scope) => {
      const iterators = calls.map((call) => startCall(call, scope));
      const number = program.name('number');
      // A set may be endless, so this loop must be able to pause wherever it stands.
      const { loopDepth } = program.frame;
      openLoop(program, `for (let ${number} = 1; ; ${number}++)`, () => {
        if (loopDepth === 1) program.pauseIfDue();
        const steps = iterators.map((iterator) => program.define('step', `${iterator}.next()`));
        program.line(`if (${steps.map((step) => `${step}.done`).join(' && ')}) break;`);
        const row = scope.with(
          calls.map(({ column }) => column),
          (_, index) => nullable(program.define('v', `${steps[index]}.value ?? null`)),
        );
        consume(ordinality ? row.with([ordinality], () => notNull(number)) : row);
      });
    },
  );
}
