import { quote } from '../base/text.js';
import type { Place, Source } from './source.js';

type Mark = 'point' | 'comma';

const FORMS: Record<Mark, RegExp> = {
  point: /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[, ']\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i,
  comma: /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[. ']\d{3})+)(?:,\d+)?|,\d+)(?:e[+-]?\d+)?$/i,
};

const CLEAR = /^-?\d{1,20}(?:\.(?:\d\d?|\d{4,30}))?$/;
const THREE_DECIMALS = /^[1-9]\d{0,2}\.\d{3}$/;

/** The value under each decimal mark, NaN where the text is no number under it. */
function readings(text: string): Record<Mark, number> {
  if (text.length > 64) return { point: NaN, comma: NaN };
  const plain = text
    .replace(/[\uFF0B-\uFF19]/g, (fullWidth) => fullWidth.normalize('NFKC'))
    .replace(/\s/g, ' ')
    .replaceAll('’', "'")
    .replace('−', '-');
  return {
    point: FORMS.point.test(plain) ? Number(plain.replace(/[, ']/g, '')) : NaN,
    comma: FORMS.comma.test(plain) ? Number(plain.replace(/[. ']/g, '').replace(',', '.')) : NaN,
  };
}

/** A number that a program wrote, perhaps as text. NaN for anything else. */
export function toNumber(value: unknown): number {
  return typeof value === 'number' || (typeof value === 'string' && value.trim() !== '') ? Number(value) : NaN;
}

export function isNumeral(text: string): boolean {
  return !Object.values(readings(text)).every(Number.isNaN);
}

/** Reads the numbers of one file, whose clear cases (`62,5`) settle the open ones (`1,234`). */
export class NumberReader {
  private habit?: { mark?: Mark; doubtsPoint: boolean };

  constructor(
    private readonly source: Source,
    private readonly numerals: Iterable<string>,
    private readonly localized: boolean,
  ) {}

  /** Looked for only once a number is open, since most files have none. */
  private findHabit(): { mark?: Mark; doubtsPoint: boolean } {
    const shown = new Set<Mark>();
    for (const text of this.numerals) {
      if (THREE_DECIMALS.test(text)) continue;
      const { point, comma } = readings(text);
      if (Number.isNaN(point) !== Number.isNaN(comma)) shown.add(Number.isNaN(point) ? 'comma' : 'point');
    }
    const mark = this.source.options.decimal ?? (shown.size === 1 ? [...shown][0] : undefined);
    return { mark, doubtsPoint: this.localized || shown.size === 2 };
  }

  /** NaN for text that is no number. */
  read(text: string, place: Place): number {
    if (CLEAR.test(text) || (this.habit?.mark === 'point' && THREE_DECIMALS.test(text))) return Number(text);
    const values = readings(text);
    if (Number.isNaN(values.point)) return values.comma;
    if (Number.isNaN(values.comma) || values.comma === values.point) return values.point;
    const habit = (this.habit ??= this.findHabit());
    if (habit.mark) return values[habit.mark];
    const doubt = `${quote(text)} is ${values.point} with a decimal point, and ${values.comma} with a decimal comma.`;
    if (text.includes(','))
      throw this.source.error(place, `${doubt} Say which with --decimal point or --decimal comma.`);
    if (habit.doubtsPoint) this.source.warn(place, `${doubt} The first is taken; --decimal comma takes the second.`);
    habit.doubtsPoint = false;
    return values.point;
  }
}
