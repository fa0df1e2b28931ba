import { notSupported } from '@minisql/errors';
import { multiplyNumerics, NUMERIC, Numeric, parseNumeric } from '@minisql/types';
import { numericPower } from '../math/numeric-powers.js';
import { type Item, isDigitPosition, type NumberTemplate, parseTemplate } from './template.js';

const DIGIT = /^\d$/;
const NUMBER_CHARACTER = /^[\d.,+-]$/;

/** Reads leniently: a position that does not find what it expects passes over one character. */
class NumberReader {
  private readonly characters: readonly string[];
  private offset = 0;
  private sign: string | null = null;
  private whole = '';
  private fraction: string | null = null;

  constructor(
    text: string,
    private readonly template: NumberTemplate,
  ) {
    this.characters = Array.from(text);
  }

  /** Gives the number as plain decimal text. */
  read(): string {
    for (const item of this.template.items) {
      if (this.offset >= this.characters.length) break;
      this.readItem(item);
    }
    return `${this.sign ?? ' '}${this.whole}${this.fraction ? `.${this.fraction}` : ''}`;
  }

  private peek(): string {
    return this.characters[this.offset] ?? '';
  }

  private readItem({ code, text }: Item): void {
    const { codes } = this.template;
    if (code === null) this.offset += Array.from(text).length;
    else if (isDigitPosition(code) || code === '.') this.readPosition(code);
    else if (code === ',' && this.peek() === ',' && !codes.has('FM')) this.offset++;
    else if (code === 'L') this.skipDecoration(1);
    else if (code === 'TH' && !codes.has('.')) this.skipDecoration(2);
    else if (code === 'MI' && !this.readSign('-')) this.skipDecoration(1);
    else if (code === 'PL' && !this.readSign('+')) this.skipDecoration(1);
    else if (code === 'SG' && !this.readSign('+-')) this.skipDecoration(1);
  }

  private skipDecoration(count: number): void {
    for (let left = count; left > 0 && !NUMBER_CHARACTER.test(this.peek()); left--) this.offset++;
  }

  private readSign(accepted: string): boolean {
    const character = this.peek();
    if (character === '' || !accepted.includes(character)) return false;
    this.sign = character === '+' ? '+' : '-';
    this.offset++;
    return true;
  }

  private hasDigits(): boolean {
    return this.whole !== '' || Boolean(this.fraction);
  }

  private readPosition(code: string): void {
    const { codes } = this.template;
    if (this.peek() === ' ') this.offset++;
    if (code !== '.' && this.sign === null && !this.hasDigits())
      this.readSign(codes.has('PR') ? '+-<' : '+-');
    const character = this.peek();
    const isTaken = this.take(character);
    this.offset++;
    if (this.sign !== null || !this.hasDigits()) return;
    if (codes.has('S')) {
      if (isTaken) this.readSign('+-');
    } else if (!isTaken && /[+-]/.test(character) && ['MI', 'PL', 'SG'].some((sign) => codes.has(sign))) {
      this.sign = character;
    }
  }

  private take(character: string): boolean {
    const isDigit = DIGIT.test(character);
    if (this.fraction !== null) {
      if (!isDigit || this.fraction.length === this.template.fractionDigits) return false;
      this.fraction += character;
    } else if (isDigit) this.whole += character;
    else if (character === '.' && this.template.codes.has('.')) this.fraction = '';
    else return false;
    return true;
  }
}

export function toNumber(text: string, templateText: string): Numeric | null {
  if (templateText === '') return null;
  const template = parseTemplate(templateText);
  for (const code of ['RN', 'EEEE']) {
    if (template.codes.has(code)) throw notSupported(`"${code}" for input`);
  }
  const value = parseNumeric(new NumberReader(text, template).read());
  const rules = NUMERIC.modifier;
  rules?.apply(value, rules.encode([Math.max(template.wholeDigits + value.scale, 1), value.scale]), false);
  if (!template.codes.has('V')) return value;
  return multiplyNumerics(value, numericPower(new Numeric(10, 0), new Numeric(0 - template.shift, 0)));
}
