import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { rowsOf } from '../../../testing/table-checks.ts';
import { suggestTables, toShape } from '../../direct.ts';
import { COLUMN_VERSION } from './table.ts';

const folder = new URL('../../../testing/data/tables/', import.meta.url);
const read = (name) => readFileSync(new URL(name, folder), 'utf8');

describe('stored tables', () => {
  const fixtures = readdirSync(folder).filter((name) => name.endsWith('.json'));

  test('of this version have a fixture', () => {
    expect(fixtures).toContain(`version-${COLUMN_VERSION}.json`);
  });

  test.each(fixtures)('in %s give the rows that they gave', async (name) => {
    const { files, stored } = JSON.parse(read(name));
    const source = files.map((file) => new File([read(file)], file));
    for (const { table, rows } of stored) {
      expect(JSON.parse(JSON.stringify(await rowsOf(source, table))), table.name).toEqual(rows);
    }
    expect(stored.length).toBeGreaterThan(0);
  });
});

describe('toShape', () => {
  const XML = '<a><r id="1" sum="2,50"><t>3</t><t>4</t></r><r id="2" sum="1"/></a>';
  const table = suggestTables(XML).then(([first]) => first);
  const changed = async (change) => {
    const { columns } = await table;
    return (await rowsOf(XML, { ...(await table), columns: change(...columns) }))[0];
  };

  test('follows renaming, reordering and hiding', async () => {
    const row = await changed((id, sum, t) => [
      { ...sum, name: '__proto__', label: 'mine' },
      { ...t, isHidden: true },
      id,
    ]);
    expect(Object.entries(row)).toEqual([
      ['__proto__', 2.5],
      ['id', 1],
    ]);
  });

  test('follows retyping, whatever options are left over', async () => {
    const row = await changed((id, sum, t) => [
      { ...id, type: 'boolean', options: { false: '2' } },
      { ...sum, type: 'text' },
      { ...sum, name: 'day', type: 'day', options: { ...sum.options, invalid: 'null', zone: 'UTC' } },
      { ...t, type: 'xml' },
    ]);
    expect(row).toEqual({ id: true, sum: '2,50', day: null, t: ['<t>3</t>', '<t>4</t>'] });
  });

  test('follows isList', async () => {
    expect(
      await changed((id, _, t) => [
        { ...id, isList: true },
        { ...t, isList: false },
      ]),
    ).toEqual({ id: [1], t: 3 });
  });

  test('refuses two shown columns of one name, but not a hidden one', async () => {
    const [id, sum] = (await table).columns;
    expect(() => toShape([id, { ...sum, name: 'id' }])).toThrow(
      new TypeError("Two columns are named 'id'. Rename or hide columns[1]."),
    );
    expect(Object.keys(toShape([id, { ...sum, name: 'id', isHidden: true }]))).toEqual(['id']);
  });

  test.each([
    [{ version: 2 }, 'columns[0] has version 2, which only a later release'],
    [{ version: undefined }, 'columns[0].version'],
    [{ name: 1 }, 'columns[0].name'],
    [{ type: 'constructor' }, 'columns[0].type'],
    [{ path: undefined }, 'columns[0].path'],
    [{ lists: [1] }, 'columns[0].lists[0]'],
    [{ isHidden: 'no' }, 'columns[0].isHidden'],
    [{ options: null }, 'columns[0].options'],
    [{ options: { decimals: ',' } }, 'columns[0].options.decimals'],
    [{ options: { decimal: ';' } }, 'In columns[0]: Expected options.decimal'],
  ])('refuses a column with %j', async (damage, message) => {
    const columns = [{ ...(await table).columns[0], ...damage }];
    expect(() => toShape(columns)).toThrow(TypeError);
    expect(() => toShape(columns)).toThrow(message);
  });

  test('refuses what is no list of columns', async () => {
    const whole = await table;
    expect(() => toShape(whole)).toThrow('Expected columns to be an array');
    expect(() => toShape([null])).toThrow('Expected columns[0] to be a column');
  });
});
