/** Writes plain data as JavaScript source. Whatever a string or a key holds, it comes back as the same text. */
import { shorten } from './format.ts';

/** On one line. Strings longer than `longestString` are cut, for data that is only to be looked at. */
export function toLiteral(value: unknown, longestString: number = Infinity): string {
  if (typeof value === 'string') return quote(shorten(value, longestString));
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return `[${value.map((item) => toLiteral(item, longestString)).join(', ')}]`;
  const properties = Object.entries(value).map(([key, item]) => `${toKey(key)}: ${toLiteral(item, longestString)}`);
  return properties.length > 0 ? `{ ${properties.join(', ')} }` : '{}';
}

export function toKey(name: string): string {
  // In an object literal, only the computed form makes `__proto__` a key.
  if (name === '__proto__') return `[${quote(name)}]`;
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : quote(name);
}

/** `</script` and `<!--` are escaped as well, so that the code can be pasted into an inline script. */
function quote(text: string): string {
  const escaped = JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|'/g, (found) => (found === '\\"' ? '"' : found === "'" ? "\\'" : found))
    .replace(/<(?=\/script|!--)/gi, '\\x3c');
  return `'${escaped}'`;
}
