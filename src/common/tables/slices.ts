/** A long value is escaped and written a slice at a time, since its escaped copies could fill the JavaScript heap. */

/** In UTF-16 units. A text that is no longer than this is written whole. */
export const SLICE_LENGTH = 16_384;

/** Never cuts a surrogate pair. */
export function* slicesOf(text: string): Generator<string> {
  for (let from = 0, to = 0; from < text.length; from = to) {
    to = from + SLICE_LENGTH;
    if ((text.charCodeAt(to - 1) & 0xfc00) === 0xd800) to++;
    yield text.slice(from, to);
  }
}

/** The text of `JSON.stringify(value)`, for a string, or for arrays and objects of them. */
export function* jsonSlicesOf(value: string | object): Generator<string> {
  if (typeof value === 'string') {
    yield '"';
    for (const slice of slicesOf(value)) yield JSON.stringify(slice).slice(1, -1);
    yield '"';
    return;
  }
  // What is still to come, last first. Nested generators would pass each slice up through every level.
  const pending: ({ value: string | object } | string)[] = [{ value }];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next === 'string') {
      yield next;
    } else if (typeof next.value === 'string') {
      yield* jsonSlicesOf(next.value);
    } else {
      const members = next.value as Record<string, string | object>;
      const keys = Array.isArray(members) ? null : Object.keys(members);
      const values = Object.values(members);
      yield keys ? '{' : '[';
      pending.push(keys ? '}' : ']');
      for (let index = values.length - 1; index >= 0; index--) {
        pending.push({ value: values[index] }, `${index ? ',' : ''}${keys ? `${JSON.stringify(keys[index])}:` : ''}`);
      }
    }
  }
}
