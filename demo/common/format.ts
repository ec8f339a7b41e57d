/** Numbers and long texts as the page writes them. The page is in English, so its numbers are too. */

const WHOLE: Intl.NumberFormat = new Intl.NumberFormat('en-US', { maximumFractionDigits: 0 });
const THREE_DIGITS: Intl.NumberFormat = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 3 });

export const MEGABYTE: number = 1_000_000;

export function formatCount(count: number): string {
  return WHOLE.format(count);
}

/** With all its digits, grouped. */
export function formatNumber(value: number): string {
  const text = String(value);
  return text.includes('e') ? text : text.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}

/** `1 row`, `1,234 rows`. */
export function countOf(count: number, noun: string): string {
  return `${formatCount(count)} ${count === 1 ? noun : `${noun}s`}`;
}

export function formatBytes(bytes: number): string {
  if (bytes < 1000) return countOf(bytes, 'byte');
  if (bytes < 999_500) return `${THREE_DIGITS.format(bytes / 1000)} kB`;
  if (bytes < 999.5 * MEGABYTE) return `${THREE_DIGITS.format(bytes / MEGABYTE)} MB`;
  return `${THREE_DIGITS.format(bytes / 1000 / MEGABYTE)} GB`;
}

export function formatSpeed(bytesPerSecond: number): string {
  const megabytes = bytesPerSecond / MEGABYTE;
  return `${megabytes < 10 ? megabytes.toFixed(1) : formatCount(megabytes)} MB/s`;
}

export function formatDuration(milliseconds: number): string {
  if (milliseconds < 999.5) return `${formatCount(milliseconds)} ms`;
  if (milliseconds < 59_950) return `${(milliseconds / 1000).toFixed(1)} s`;
  const seconds = Math.round(milliseconds / 1000);
  return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}

/** Never cuts a surrogate pair in two. */
export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length).replace(/[\ud800-\udbff]$/, '')}…` : text;
}
