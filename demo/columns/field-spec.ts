/** A part of a shape as plain data. The table and the code to copy are both made from it, so they cannot disagree. */
import { field, type Shape, type ShapeItem } from 'xmlfold/full';
import { toLiteral } from '../common/literal.ts';

/** A path for text, or else the name of a field with its arguments. */
export type FieldSpec =
  | string
  | [kind: 'entry']
  | [kind: 'number' | 'xml' | 'exists' | 'name' | 'key' | 'numberOrText', path: string]
  | [kind: 'many', path: string, item: FieldSpec];

export type Fields = readonly (readonly [key: string, spec: FieldSpec])[];

export function toShape(fields: Fields): Shape {
  return Object.fromEntries(fields.map(([key, spec]) => [key, toItem(spec)]));
}

export function toCode(spec: FieldSpec): string {
  if (typeof spec === 'string') return toLiteral(spec);
  switch (spec[0]) {
    case 'entry':
      return 'field.entry()';
    case 'numberOrText':
      return `numberOrText(${toLiteral(spec[1])})`;
    case 'many':
      return `field.many(${toLiteral(spec[1])}${spec[2] === '.' ? '' : `, ${toCode(spec[2])}`})`;
    default:
      return `field.${spec[0]}(${toLiteral(spec[1])})`;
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

function toItem(spec: FieldSpec): ShapeItem {
  if (typeof spec === 'string') return spec;
  switch (spec[0]) {
    case 'entry':
      return field.entry();
    case 'numberOrText':
      return numberOrText(spec[1]);
    case 'many':
      return field.many(spec[1], toItem(spec[2]));
    default:
      return field[spec[0]](spec[1]);
  }
}
