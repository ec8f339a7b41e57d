/** Writes figures and tables as Markdown that also lines up in a terminal. A figure that was not measured is blank. */

export function whole(value: number): string {
  return written(value, Math.round(value).toLocaleString('en-US'));
}

export function times(ratio: number): string {
  return written(ratio, `${ratio.toFixed(1)}×`);
}

export function share(ratio: number): string {
  return written(ratio, ratio.toFixed(2));
}

export function withSpread(figure: string, spread: number): string {
  return figure + written(spread, ` ±${Math.round(spread * 100)}%`);
}

export function milliseconds(value: number): string {
  return written(value, `${value.toFixed(value < 10 ? 1 : 0)} ms`);
}

/** To two figures. */
export function size(megabytes: number): string {
  const rounded = Number(megabytes.toPrecision(2));
  return rounded < 1 ? `${whole(rounded * 1000)} KB` : `${rounded} MB`;
}

/** Leaves out blank columns. The first `textColumns` are set to the left, and the others to the right. */
export function table(header: string[], rows: string[][], textColumns: number = 1): string {
  const columns = header.flatMap((title, column) => {
    const cells = rows.map((row) => row[column]);
    if (cells.every((cell) => cell === '')) return [];
    const width = Math.max(4, title.length, ...cells.map((cell) => cell.length));
    const isText = column < textColumns;
    const rule = (isText ? '-' : ':').padStart(width, '-');
    return [[title, rule, ...cells].map((cell) => (isText ? cell.padEnd(width) : cell.padStart(width)))];
  });
  return (columns[0] ?? []).map((_, line) => `| ${columns.map((cells) => cells[line]).join(' | ')} |`).join('\n');
}

function written(value: number, text: string): string {
  return Number.isFinite(value) ? text : '';
}
