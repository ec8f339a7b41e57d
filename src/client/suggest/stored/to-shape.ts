/** Turns columns, as they were suggested or as an app has stored and changed them, into a shape. */
import { setOwn } from '../../../common/text/names.ts';
import { arrayOf, type Check, fields, ofType, oneOf, rule } from '../../options/check-options.ts';
import { showValue, tagOf } from '../../platform/platform-types.ts';
import { field } from '../../records/field.ts';
import type { Shape, ShapeItem } from '../../records/shape.ts';
import { COLUMN_VERSION, type Column, type ColumnType } from './table.ts';

type Options = Column['options'];

const MAKERS: Record<ColumnType, (path: string, options: Options) => ShapeItem> = {
  text: (path: string) => path,
  number: (path: string, { invalid, decimal, unit }: Options) => field.number(path, { invalid, decimal, unit }),
  boolean: (path: string, { invalid, true: yes, false: no }: Options) =>
    field.boolean(path, { invalid, true: yes, false: no }),
  date: (path: string, { invalid, format, zone }: Options) => field.date(path, { invalid, format, zone }),
  day: (path: string, { invalid, format }: Options) => field.day(path, { invalid, format }),
  exists: (path: string) => field.exists(path),
  xml: (path: string) => field.xml(path),
  name: (path: string) => field.name(path),
  key: (path: string) => field.key(path),
  entry: () => field.entry(),
};

/**
 * The shape that reads the columns that are not hidden, in their order. Throws a `TypeError` for a damaged column, for one
 * that a later release stored, and for two of one name.
 * @example const rows = parse(file).records(table.path, toShape(table.columns), table.options);
 */
export function toShape(columns: readonly Column[]): Shape {
  const shape: Record<string, ShapeItem> = {};
  arrayOf(checkColumn)(columns, 'columns');
  for (const [index, column] of columns.entries()) {
    if (column.isHidden) continue;
    if (Object.hasOwn(shape, column.name)) {
      throw new TypeError(`Two columns are named ${showValue(column.name)}. Rename or hide columns[${index}].`);
    }
    setOwn(shape, column.name, toItem(column, `columns[${index}]`));
  }
  return shape;
}

/** Only what decides the shape is checked, so an app may leave out the counts and samples, and add keys of its own. */
function checkColumn(value: unknown, name: string): void {
  rule('a column of a suggested table', (each) => tagOf(each) === 'Object')(value, name);
  const column = value as Record<string, unknown>;
  if (typeof column.version === 'number' && column.version > COLUMN_VERSION) {
    throw new TypeError(`${name} has version ${column.version}, which only a later release of xmlfold can read.`);
  }
  // The field checks their values.
  const unchecked: Check = () => {};
  const optionNames = ['invalid', 'decimal', 'unit', 'true', 'false', 'format', 'zone'];
  const checks: Record<string, Check> = {
    version: rule(String(COLUMN_VERSION), (version) => version === COLUMN_VERSION),
    name: ofType('string'),
    type: oneOf(...Object.keys(MAKERS)),
    options: fields(Object.fromEntries(optionNames.map((option) => [option, unchecked]))),
    lists: arrayOf(ofType('string')),
    path: ofType('string'),
    isList: ofType('boolean'),
    isHidden: ofType('boolean'),
  };
  for (const [key, check] of Object.entries(checks)) check(column[key], `${name}.${key}`);
}

function toItem({ type, options, lists, path, isList }: Column, name: string): ShapeItem {
  const read = (from: string): ShapeItem => {
    try {
      return MAKERS[type](from, options);
    } catch (error) {
      throw new TypeError(`In ${name}: ${(error as Error).message}`);
    }
  };
  if (isList && lists.length === 0) return field.many(path, read('.'));
  // One item for each element, even one without the value, keeps the lists of neighbouring columns in step.
  return lists.reduceRight(
    (item: ShapeItem, list) => (isList ? field.many(list, item) : field.one(list, item)),
    read(path),
  );
}
