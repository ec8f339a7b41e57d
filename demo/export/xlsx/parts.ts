/**
 * The parts of a workbook apart from its rows.
 *
 * @see https://ecma-international.org/publications-and-standards/standards/ecma-376/
 */
import type { Piece } from './zip-writer.ts';

export type Style = 'header' | 'text' | 'integer' | 'day' | 'time' | 'exactTime';

/** Indexes into `cellXfs` below. */
export const STYLES: Readonly<Record<Style, number>> = {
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

/** Of the built-in formats, 1 is `0`, and 49 is `@`, which keeps a cell text after an edit. Excel reserves two fills. */
const STYLE_SHEET: string = `<styleSheet xmlns="${MAIN}">
  <numFmts count="3">
    <numFmt numFmtId="164" formatCode="yyyy-mm-dd"/>
    <numFmt numFmtId="165" formatCode="yyyy-mm-dd hh:mm:ss"/>
    <numFmt numFmtId="166" formatCode="yyyy-mm-dd hh:mm:ss.000"/>
  </numFmts>
  <fonts count="2">
    <font><sz val="11"/><name val="Calibri"/></font>
    <font><b/><sz val="11"/><name val="Calibri"/></font>
  </fonts>
  <fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
  <borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
  <cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
  <cellXfs count="7">${style(0)}${style(49, 1)}${style(49)}${style(1)}${style(164)}${style(165)}${style(166)}</cellXfs>
  <cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>`;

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
export function closingParts(sheetCount: number): Piece[] {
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
    ['xl/styles.xml', STYLE_SHEET],
  ];
  return parts.map(([path, xml]) => ({ path, text: DECLARATION + xml }));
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

function style(format: number, font: number = 0): string {
  return `<xf numFmtId="${format}" fontId="${font}" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>`;
}
