/** Sources that are large enough to be split among workers, and a check of their rows, for use inside a page. */
import type { ParseOptions, Parser } from '../../src/client/index.ts';

export type Numbered = { source: Blob | Blob[]; rowCount: number };

const PADDING: string = 'n'.repeat(400);

/** About 90 MB of rows that count up from 0, in one file whose groups give them context, or in 3,000 files. */
export function numberedRows(form: 'file' | 'list'): Numbered {
  const [groups, rowsEach] = [3000, form === 'file' ? 70 : 40];
  const parts = Array.from({ length: groups }, (_, group) => {
    const rows = Array.from({ length: rowsEach }, (_, row) => `<row n="${row}" name="${PADDING}"/>\n`);
    return `<group><first>${group * rowsEach}</first>${rows.join('')}</group>\n`;
  });
  const source = form === 'file' ? new Blob(['<all>', ...parts, '</all>']) : parts.map((part) => new Blob([part]));
  return { source, rowCount: groups * rowsEach };
}

/** Gives how many rows there are, or NaN if one is out of its place. `onRow` hears each number. */
export function countInOrder(
  { parse }: Parser,
  source: Numbered['source'],
  options: ParseOptions = {},
  onRow?: (row: number) => void,
): Promise<number> {
  const { number } = xmlfold.field;
  return parse(source, options)
    .records('row', { first: number('../first'), n: number('@n') })
    .fold((next, { first, n }) => {
      onRow?.(next);
      return Number(first) + Number(n) === next ? next + 1 : Number.NaN;
    }, 0);
}
