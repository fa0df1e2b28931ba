import { BOOLEAN } from '@minisql/types';
import { type AggregateFunction, defineAggregate, defineScalar, type SqlFunction } from './definition.js';

function booleanAggregate(
  name: string,
  combine: (left: boolean, right: boolean) => boolean,
): AggregateFunction {
  return defineAggregate({
    name,
    parameters: [BOOLEAN],
    returns: BOOLEAN,
    start() {
      let state: boolean | null = null;
      return {
        add(value) {
          state = state === null ? value : combine(state, value);
        },
        result: () => state,
      };
    },
  });
}

const and = (left: boolean, right: boolean): boolean => left && right;
const or = (left: boolean, right: boolean): boolean => left || right;

export const booleanFunctions: readonly SqlFunction[] = [
  booleanAggregate('bool_and', and),
  booleanAggregate('every', and),
  booleanAggregate('bool_or', or),
  defineScalar({ name: 'booland_statefunc', parameters: [BOOLEAN, BOOLEAN], returns: BOOLEAN, run: and }),
  defineScalar({ name: 'boolor_statefunc', parameters: [BOOLEAN, BOOLEAN], returns: BOOLEAN, run: or }),
];
