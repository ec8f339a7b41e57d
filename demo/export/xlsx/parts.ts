/**
 * The parts of a workbook apart from its rows.
 *
 * @see https://ecma-international.org/publications-and-standards/standards/ecma-376/
 */

/** Indexes into the styles. */
export const STYLES: Readonly<Record<'header' | 'text' | 'integer' | 'day' | 'time' | 'exactTime', number>> = {
  header: 1,
  text: 2,
  integer: 3,
  day: 4,
  time: 5,
  exactTime: 6,
};

export const SHEET_END: string = '</sheetData></worksheet>';

const DECLARATION: string = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS: string = 'http://schemas.openxmlformats.org';
const MAIN: string = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONSHIPS: string = `${SCHEMAS}/officeDocument/2006/relationships`;
/** The built-in format `@`, which keeps a cell text even after it is edited. */
const TEXT_FORMAT: number = 49;
/** The built-in format `0`. */
const INTEGER_FORMAT: number = 1;
const FIRST_OWN_FORMAT: number = 164;
const DATE_FORMATS: readonly string[] = ['yyyy-mm-dd', 'yyyy-mm-dd hh:mm:ss', 'yyyy-mm-dd hh:mm:ss.000'];

export function sheetPath(number: number): string {
  return `xl/worksheets/sheet${number}.xml`;
}

/** The header stays in sight. `widths` are in characters. */
export function sheetStart(widths: readonly number[]): string {
  const pane = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>';
  const columns = widths.map((width, at) => `<col min="${at + 1}" max="${at + 1}" width="${width}" customWidth="1"/>`);
  const views = `<sheetViews><sheetView workbookViewId="0">${pane}</sheetView></sheetViews>`;
  return `${DECLARATION}<worksheet xmlns="${MAIN}">${views}<cols>${columns.join('')}</cols><sheetData>`;
}

/** They list the sheets, so they are written last. */
export function closingParts(sheetCount: number): [path: string, xml: string][] {
  const numbers = Array.from({ length: sheetCount }, (_, index) => index + 1);
  const sheets = numbers.map((n) => `<sheet name="Sheet${n}" sheetId="${n}" r:id="rId${n}"/>`);
  const parts: [string, string][] = [
    ['[Content_Types].xml', contentTypes(numbers)],
    ['_rels/.rels', relationships([['officeDocument', 'xl/workbook.xml']])],
    [
      'xl/workbook.xml',
      `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONSHIPS}"><bookViews><workbookView/></bookViews><sheets>${sheets.join('')}</sheets></workbook>`,
    ],
    [
      'xl/_rels/workbook.xml.rels',
      relationships([...numbers.map((n) => ['worksheet', `worksheets/sheet${n}.xml`]), ['styles', 'styles.xml']]),
    ],
    ['xl/styles.xml', styles()],
  ];
  return parts.map(([path, xml]) => [path, DECLARATION + xml]);
}

function contentTypes(sheetNumbers: readonly number[]): string {
  const override = (path: string, type: string): string =>
    `<Override PartName="/${path}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;
  return [
    `<Types xmlns="${SCHEMAS}/package/2006/content-types">`,
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
    '<Default Extension="xml" ContentType="application/xml"/>',
    override('xl/workbook.xml', 'sheet.main'),
    override('xl/styles.xml', 'styles'),
    ...sheetNumbers.map((number) => override(sheetPath(number), 'worksheet')),
    '</Types>',
  ].join('');
}

function relationships(links: readonly (readonly string[])[]): string {
  const items = links.map(
    ([type, target], at) => `<Relationship Id="rId${at + 1}" Type="${RELATIONSHIPS}/${type}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${items.join('')}</Relationships>`;
}

function styles(): string {
  const list = (name: string, items: readonly string[]): string =>
    `<${name} count="${items.length}">${items.join('')}</${name}>`;
  const style = (format: number, font: number = 0): string =>
    `<xf numFmtId="${format}" fontId="${font}" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>`;
  const formats = DATE_FORMATS.map((_, index) => FIRST_OWN_FORMAT + index);
  return [
    `<styleSheet xmlns="${MAIN}">`,
    list(
      'numFmts',
      formats.map((id, index) => `<numFmt numFmtId="${id}" formatCode="${DATE_FORMATS[index]}"/>`),
    ),
    list(
      'fonts',
      ['', '<b/>'].map((weight) => `<font>${weight}<sz val="11"/><name val="Calibri"/></font>`),
    ),
    // Excel reserves the first two fills.
    list(
      'fills',
      ['none', 'gray125'].map((pattern) => `<fill><patternFill patternType="${pattern}"/></fill>`),
    ),
    list('borders', ['<border><left/><right/><top/><bottom/><diagonal/></border>']),
    list('cellStyleXfs', ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
    list('cellXfs', [
      style(0),
      style(TEXT_FORMAT, 1),
      ...[TEXT_FORMAT, INTEGER_FORMAT, ...formats].map((id) => style(id)),
    ]),
    list('cellStyles', ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
    '</styleSheet>',
  ].join('');
}
