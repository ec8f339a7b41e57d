/** Writes figures and tables as Markdown that also lines up in a terminal. A figure that was not measured is blank. */

export function whole(value: number): string {
  return written(value, Math.round(value).toLocaleString('en-US'));
}

export function times(ratio: number): string {
  return written(ratio, `${ratio.toFixed(2)}×`);
}

export function percent(share: number): string {
  return written(share, `${Math.round(share * 100)}%`);
}

/** A ratio of 1.1 is `+10%`. */
export function change(ratio: number): string {
  return written(ratio, (ratio >= 0.995 ? '+' : '') + percent(ratio - 1));
}

export function milliseconds(value: number): string {
  return written(value, `${value.toFixed(value < 2 ? 2 : 1)} ms`);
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
