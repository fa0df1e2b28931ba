/** How tightly each operator binds, loosest first. The parser and the formatter both read it. */
export const Precedence = {
  lowest: 0,
  or: 1,
  and: 2,
  not: 3,
  is: 4,
  comparison: 5,
  /** BETWEEN, IN, LIKE, ILIKE and SIMILAR TO */
  membership: 6,
  /** Every operator that is not named here, such as `||` */
  other: 7,
  additive: 8,
  multiplicative: 9,
  exponent: 10,
  atTimeZone: 11,
  collate: 12,
  sign: 13,
  cast: 14,
  primary: 15,
} as const;

export function operatorPrecedence(operator: string): number {
  switch (operator) {
    case '=':
    case '<':
    case '>':
    case '<=':
    case '>=':
    case '<>':
      return Precedence.comparison;
    case '+':
    case '-':
      return Precedence.additive;
    case '*':
    case '/':
    case '%':
      return Precedence.multiplicative;
    case '^':
      return Precedence.exponent;
    default:
      return Precedence.other;
  }
}

export const SET_PRECEDENCE = { union: 1, except: 1, intersect: 2 } as const;
