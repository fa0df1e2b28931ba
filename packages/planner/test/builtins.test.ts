import { basicFunctions, builtinFunctions } from '@minisql/functions';
import { builtins, systemFunctions } from '@minisql/planner/internal';
import { expect, test } from 'vitest';

test('no two built-in functions have the same signature, which would make their calls ambiguous', () => {
  const signatures = [...builtins.functionNames()]
    .flatMap((name) => builtins.functionsNamed(name))
    .map(
      ({ name, parameters, variadic }) => `${name}(${[...parameters, variadic].map((type) => type?.name)})`,
    );
  expect(signatures.filter((each, index) => signatures.indexOf(each) < index)).toEqual([]);
});

test('a basic function has no overload in a group that is loaded later, where it would be missed', () => {
  const basicNames = new Set(basicFunctions.map(({ name }) => name));
  const overloads = [...builtinFunctions(), ...systemFunctions()].filter(({ name }) => basicNames.has(name));
  expect(overloads).toEqual(basicFunctions);
});
