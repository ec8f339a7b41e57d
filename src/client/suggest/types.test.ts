import { expect, test } from 'vitest';
import { rowsOf } from '../../testing/table-checks.ts';
import { suggestTables } from '../direct.ts';

const documentOf = (texts) => `<all>${[...texts, ''].map((text) => `<r><v>${text}</v></r>`).join('')}</all>`;

async function read(texts) {
  const xml = documentOf(texts);
  const [table] = await suggestTables(xml);
  const [{ type, options }] = table.columns;
  return { type, options, values: (await rowsOf(xml, table)).slice(0, -1).map(({ v }) => v) };
}

test.each([
  [['1', '-2', ' 30 '], {}, [1, -2, 30]],
  [['0', '1'], {}, [0, 1]],
  [['7.2e-05', '27.900000000000002', '.5', '1e3'], {}, [7.2e-5, 27.900000000000002, 0.5, 1000]],
  [['47.606210000813006629', '1'], {}, null],
  [['0.1000000000000000055511151231257827'], {}, [0.1]],
  [['0.10000000000000001', '0.30000000000000004'], {}, [0.1, 0.30000000000000004]],
  [['+250', '-30'], {}, [250, -30]],
  [['+47.6062100', '-3.5'], {}, [47.60621, -3.5]],
  [['1990s', '45s'], { unit: 's' }, [1990, 45]],
  [['1.5', 'NaN'], {}, [1.5, Number.NaN]],
  [['1.250', '0.125'], {}, [1.25, 0.125]],
  [['1,000', '2.5'], { decimal: '.' }, [1000, 2.5]],
  [['1,000', '1,000,000'], { decimal: '.' }, [1000, 1e6]],
  [['1,000', '2,5'], { decimal: ',' }, [1, 2.5]],
  [['1.000', '1.024,50', '3 000'], { decimal: ',' }, [1000, 1024.5, 3000]],
  [['49,97 €', '1.024,50€'], { decimal: ',', unit: '€' }, [49.97, 1024.5]],
  [['$5', '-$1,200.50'], { decimal: '.', unit: '$' }, [5, -1200.5]],
  [['15.00 USD', 'USD 3'], { unit: 'USD' }, [15, 3]],
  [['5kg', '0.5 kg'], { unit: 'kg' }, [5, 0.5]],
  [['1500', '20240309'], {}, [1500, 20240309]],
  [['1987', '2024'], {}, [1987, 2024]],
])('%j are numbers with %j', async (texts, options, values) => {
  expect(await read(texts)).toEqual(
    values ? { type: 'number', options, values } : { type: 'text', options, values: texts },
  );
});

test.each([
  [['true', 'FALSE', '1'], {}, [true, false, true]],
  [['Yes', 'no'], { true: 'yes', false: 'no' }, [true, false]],
  [['N', 'Y'], { true: 'y', false: 'n' }, [false, true]],
])('%j are booleans with %j', async (texts, options, values) => {
  expect(await read(texts)).toEqual({ type: 'boolean', options, values });
});

test.each([
  [['2024-03-09', '2025-01-01+01:00', '2024-02-29'], {}, ['2024-03-09', '2025-01-01', '2024-02-29']],
  [['1987', '2011-08', '9 Mar 2024', '0000-00-00'], {}, ['1987', '2011-08', '2024-03-09', null]],
  [['2024-03-09-05:00', '2024-03-10-03:30', '2024-03-11Z'], {}, ['2024-03-09', '2024-03-10', '2024-03-11']],
  [['20240309', '20241231'], {}, ['2024-03-09', '2024-12-31']],
  [['03/04/2024', '27/10/2023'], { format: 'd/M/yyyy' }, ['2024-04-03', '2023-10-27']],
  [['03/04/2024', '10/27/2023'], { format: 'M/d/yyyy' }, ['2024-03-04', '2023-10-27']],
  [['1.2.2024', '31.12.2024'], { format: 'd.M.yyyy' }, ['2024-02-01', '2024-12-31']],
])('%j are days with %j', async (texts, options, values) => {
  expect(await read(texts)).toEqual({ type: 'day', options, values });
});

test.each([
  [['2024-03-09T10:00:00.5000+01:00', '2024-03-09'], {}, ['2024-03-09T09:00:00.5Z', '2024-03-09']],
  [['Sat, 09 Mar 2024 09:00:00 GMT'], {}, ['2024-03-09T09:00Z']],
  [['20151126060000 +0100', '20151231060000 +0100'], {}, ['2015-11-26T05:00Z', '2015-12-31T05:00Z']],
  [['20240309103000-0500', '2024-03-09T10:00-05:00'], {}, ['2024-03-09T15:30Z', '2024-03-09T15:00Z']],
  [['2024-03-09 10:00:00-05', '2024-03-09 10:00 -05:00'], {}, ['2024-03-09T15:00Z', '2024-03-09T15:00Z']],
  [['13.06.2024 09:15'], { format: 'd.M.yyyy H:mm' }, ['2024-06-13T09:15Z']],
  [['6/13/2024 1:15:30 PM'], { format: 'M/d/yyyy h:mm:ss a' }, ['2024-06-13T13:15:30Z']],
  [['13-06-2024T09:15:00+02:00'], { format: "d-M-yyyy'T'H:mm:ssX" }, ['2024-06-13T07:15Z']],
])('%j are dates with %j', async (texts, options, values) => {
  expect(await read(texts)).toEqual({ type: 'date', options, values: values.map((value) => new Date(value)) });
});

test.each([
  [['1', '007']],
  [['+4930123', '5']],
  [['1234567890123456789']],
  [['4111111111111111']],
  [['12345678901234567.89']],
  [['1e-400']],
  [['1.23456789e-320']],
  [['0.99999999999999999']],
  [['1700000000.1234568']],
  [['1,000', '12']],
  [['1.000', '2.500']],
  [['1,5', '2.5']],
  [['10.10', '9.6.3']],
  [['1.13.1000', '2.1.1200']],
  [['192.168.100.200']],
  [['123 456 789']],
  [['12e3', '456']],
  [['1.', '2.']],
  [['NaN']],
  [['1.5k', '2k']],
  [['A1', 'A2']],
  [['12A']],
  [['EUR12']],
  [['5 kg', '5 g']],
  [['5 kg', '5']],
  [['no']],
  [['N']],
  [['yes', 'off']],
  [['03/04/2024', '05/06/2024']],
  [['27/10/2023', '10/27/2023']],
  [['03/04/24', '27/10/23']],
  [['2024-03-09', '2023-02-29']],
  [['2011-12', '2012-01']],
  [['2024.1.2']],
  [['2024-03-09T10:00:00.123456Z']],
  [['2024-03-09 10:00 IST']],
  [['2024-03-09T10:00Z', '2024']],
  [['10:30']],
  [['+1.7035550123', '+49.30123456']],
  [['1980s', '1990s']],
  [['20240309-0001', '20240309-0002']],
  [['2024-03-09-01', '2024-03-09-02']],
  [['2024-03-09', '2024-03-09-10:30']],
  [['2024-03-09 +1']],
  [['20240309103000', '20240309103000-0001']],
  [['2024-03-09 09:00', '2024-03-09 10:00-12:00']],
  [['27.10.2023 10:00-12:00']],
])('%j stay text', async (texts) => {
  expect(await read(texts)).toEqual({ type: 'text', options: {}, values: texts });
});

test('one value at the end of a long file decides', async () => {
  const typeOf = async (texts) => (await suggestTables(documentOf(texts)))[0].columns[0];
  expect(await typeOf([...Array(20_000).fill('12'), 'n/a'])).toMatchObject({ type: 'text' });
  expect(await typeOf([...Array(20_000).fill('03/04/2024'), '13/04/2024'])).toMatchObject({ type: 'day' });
});

test("a table's other numbers settle a point, unless some have a comma", async () => {
  const typeOf = async (others) =>
    (await suggestTables(`<a>${`<r ele="123.456" ${others}/>`.repeat(2)}</a>`))[0].columns[0].type;
  expect(await typeOf('lat="47.60621"')).toBe('number');
  expect(await typeOf('lat="47.60621" price="4,50"')).toBe('text');
  expect(await typeOf('version="1.0"')).toBe('text');
});
