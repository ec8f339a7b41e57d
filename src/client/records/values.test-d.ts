/** The types of the fields that convert, and of their options. Checked by the compiler and never run. */
import { expectTypeOf } from 'vitest';
import {
  type BooleanOptions,
  type ConversionOptions,
  type DateOptions,
  type DayOptions,
  field,
  type Infer,
  type NumberOptions,
} from '../index.ts';

const units = ['$', 'USD'] as const;
const shape = {
  day: field.day('d', { format: 'dd.MM.yyyy', invalid: 'null' } satisfies DayOptions),
  due: field.required(field.day('d')),
  at: field.date('d', { format: 'unix', zone: 'Europe/Paris' } satisfies DateOptions),
  price: field.number('n', { unit: units, decimal: '.' } satisfies NumberOptions),
  sold: field.boolean('b', { true: 'yes', false: ['no', 'n'] } satisfies BooleanOptions),
};
expectTypeOf<Infer<typeof shape>>().toEqualTypeOf<{
  day: string | null;
  due: string;
  at: Date | null;
  price: number | null;
  sold: boolean | null;
}>();

declare const shared: ConversionOptions;
for (const make of [field.number, field.boolean, field.date, field.day]) make('v', shared);

// @ts-expect-error A day is as written, in any zone.
field.day('d', { zone: 'UTC' });
// @ts-expect-error Only a number has a unit.
field.date('d', { unit: 's' });
// @ts-expect-error A word is a text.
field.boolean('b', { true: 1 });
