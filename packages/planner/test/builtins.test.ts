import { builtins } from '@minisql/planner/internal';
import { expect, test } from 'vitest';

test('no two built-in functions have the same signature, which would make their calls ambiguous', () => {
  const signatures = [...builtins.functionNames()]
    .flatMap((name) => builtins.functionsNamed(name))
    .map(
      ({ name, parameters, variadic }) => `${name}(${[...parameters, variadic].map((type) => type?.name)})`,
    );
  expect(signatures.filter((each, index) => signatures.indexOf(each) < index)).toEqual([]);
});
