/** A part of a shape as plain data. The table and the code to copy are both made from it, so they cannot disagree. */
import { field, type Shape, type ShapeItem } from 'xmlfold/full';
import { toKey, toLiteral } from '../common/literal.ts';

/** A path for text, or else the name of a field with its arguments. */
export type Recipe =
  | string
  | [kind: 'entry']
  | [kind: 'number' | 'xml' | 'exists' | 'name' | 'numberOrText', path: string]
  | [kind: 'many', path: string, item: Recipe]
  | [kind: 'object', fields: Fields];

export type Fields = readonly (readonly [key: string, recipe: Recipe])[];

export function toShape(fields: Fields): Shape {
  return Object.fromEntries(fields.map(([key, recipe]) => [key, toItem(recipe)]));
}

export function toCode(recipe: Recipe): string {
  if (typeof recipe === 'string') return toLiteral(recipe);
  switch (recipe[0]) {
    case 'entry':
      return 'field.entry()';
    case 'numberOrText':
      return `numberOrText(${toLiteral(recipe[1])})`;
    case 'many':
      return `field.many(${toLiteral(recipe[1])}${recipe[2] === '.' ? '' : `, ${toCode(recipe[2])}`})`;
    case 'object':
      return `{ ${recipe[1].map(([key, item]) => `${toKey(key)}: ${toCode(item)}`).join(', ')} }`;
    default:
      return `field.${recipe[0]}(${toLiteral(recipe[1])})`;
  }
}

/** `numberOrText` as source code, since the page's own copy is minified. */
export const NUMBER_OR_TEXT: string = `const numberOrText = (path) =>
  field.map({ number: field.number(path, { invalid: 'null' }), text: path }, ({ number, text }) =>
    Number.isFinite(number) ? number : text || null,
  );`;

function numberOrText(path: string): ShapeItem {
  return field.map({ number: field.number(path, { invalid: 'null' }), text: path }, ({ number, text }) =>
    Number.isFinite(number) ? number : text || null,
  );
}

function toItem(recipe: Recipe): ShapeItem {
  if (typeof recipe === 'string') return recipe;
  switch (recipe[0]) {
    case 'entry':
      return field.entry();
    case 'numberOrText':
      return numberOrText(recipe[1]);
    case 'many':
      return field.many(recipe[1], toItem(recipe[2]));
    case 'object':
      return toShape(recipe[1]);
    default:
      return field[recipe[0]](recipe[1]);
  }
}
