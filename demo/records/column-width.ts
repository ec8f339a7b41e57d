/** How wide a column needs to be for its name and its first values. */

/** In pixels. */
const NARROWEST: number = 40;
const WIDEST: number = 280;
const PADDING: number = 30;

let ruler: CanvasRenderingContext2D | undefined;

/** Measured on a canvas, which takes no layout. Only the longest value is, as there can be hundreds of columns. */
export function columnWidth(name: string, values: readonly string[]): number {
  const longest = values.reduce((best, value) => (value.length > best.length ? value : best), '');
  return Math.ceil(Math.min(WIDEST, Math.max(NARROWEST, textWidth(name), textWidth(longest)))) + PADDING;
}

/** In bold, as a header is. For a value that leaves some room for others that are shorter yet wider. */
function textWidth(text: string): number {
  if (!ruler) {
    ruler = document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D;
    ruler.font = `bold 0.8125rem ${getComputedStyle(document.body).fontFamily}`;
  }
  return ruler.measureText(text).width;
}
