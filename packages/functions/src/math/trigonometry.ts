import { SqlError, SqlState } from '@minisql/errors';
import { FLOAT8 } from '@minisql/types';
import { defineScalar, type SqlFunction } from '../definition.js';
import { divideFloats, multiplyFloats } from './float.js';
import { binary, unary } from './operator.js';

type RealFunction = (value: number) => number;

const RADIANS_PER_DEGREE = Math.PI / 180;

/** A function that refuses the arguments for which it has no value, which is where it gives NaN. */
function partial(name: string, run: RealFunction): SqlFunction {
  return unary(name, FLOAT8, (value) => {
    const result = run(value);
    if (Number.isNaN(result) && !Number.isNaN(value)) {
      throw new SqlError(SqlState.numericValueOutOfRange, 'input is out of range');
    }
    return result;
  });
}

/** In degrees, the angles that have a rational sine get exactly that. */
function firstQuadrantSine(degrees: number): number {
  if (degrees === 30) return 0.5;
  return degrees < 45
    ? Math.sin(degrees * RADIANS_PER_DEGREE)
    : Math.cos((90 - degrees) * RADIANS_PER_DEGREE);
}

function sineOfDegrees(degrees: number): number {
  if (degrees === 0) return degrees;
  const turn = Math.abs(degrees) % 360;
  const halfTurn = turn % 180;
  const sine = firstQuadrantSine(Math.min(halfTurn, 180 - halfTurn));
  return (degrees < 0 !== turn > 180 ? -sine : sine) + 0;
}

function cosineOfDegrees(degrees: number): number {
  const turn = Math.abs(degrees) % 360;
  return sineOfDegrees(90 - Math.min(turn, 360 - turn));
}

function toDegrees(radians: number): number {
  return radians / RADIANS_PER_DEGREE;
}

function arcsineInDegrees(sine: number): number {
  return Math.abs(sine) === 0.5 ? sine * 60 : toDegrees(Math.asin(sine));
}

function arccosineInDegrees(cosine: number): number {
  return Math.abs(cosine) === 0.5 ? 90 - cosine * 60 : toDegrees(Math.acos(cosine));
}

export const trigonometricFunctions: readonly SqlFunction[] = [
  defineScalar({ name: 'pi', parameters: [], returns: FLOAT8, run: () => Math.PI }),
  unary('degrees', FLOAT8, (radians) => divideFloats(radians, RADIANS_PER_DEGREE)),
  unary('radians', FLOAT8, (degrees) => multiplyFloats(degrees, RADIANS_PER_DEGREE)),
  partial('sin', Math.sin),
  partial('cos', Math.cos),
  partial('tan', Math.tan),
  partial('cot', (angle) => 1 / Math.tan(angle)),
  partial('asin', Math.asin),
  partial('acos', Math.acos),
  partial('atan', Math.atan),
  binary('atan2', [FLOAT8, FLOAT8, FLOAT8], Math.atan2),
  partial('sind', sineOfDegrees),
  partial('cosd', cosineOfDegrees),
  partial('tand', (angle) => sineOfDegrees(angle) / cosineOfDegrees(angle) + 0),
  partial('cotd', (angle) => cosineOfDegrees(angle) / sineOfDegrees(angle) + 0),
  partial('asind', arcsineInDegrees),
  partial('acosd', arccosineInDegrees),
  partial('atand', (tangent) => toDegrees(Math.atan(tangent))),
  binary('atan2d', [FLOAT8, FLOAT8, FLOAT8], (y, x) => toDegrees(Math.atan2(y, x))),
  partial('sinh', Math.sinh),
  partial('cosh', Math.cosh),
  partial('tanh', Math.tanh),
  partial('asinh', Math.asinh),
  partial('acosh', Math.acosh),
  partial('atanh', Math.atanh),
];
