/** Storing by an index that may lie past an array's end. */

/** Fills any gap with `undefined`, since V8 would turn an array with a gap into a dictionary. */
export function setDense<T>(array: (T | undefined)[], index: number, value: T): void {
  while (array.length < index) array.push(undefined);
  array[index] = value;
}
