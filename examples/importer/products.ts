/** The app's side: the fields that it wants, and where imported rows go. */
import type { Column } from 'xmlfold';

export type AppField = { name: string; type: Column['type']; isRequired: boolean; expected: string };

/** The options that a person can set for a field of each type. */
export const OPTIONS: Partial<Record<Column['type'], ('decimal' | 'unit' | 'format')[]>> = {
  number: ['decimal', 'unit'],
  day: ['format'],
};

export const FIELDS: readonly AppField[] = [
  { name: 'code', type: 'text', isRequired: true, expected: 'a text' },
  { name: 'title', type: 'text', isRequired: true, expected: 'a text' },
  { name: 'price', type: 'number', isRequired: true, expected: 'a number' },
  { name: 'available', type: 'day', isRequired: false, expected: 'a day' },
];

/** An app would write the batch to its database, or send it to its server. */
export async function saveProducts(products: readonly object[]): Promise<void> {
  console.log('Imported', JSON.stringify(products));
}
