/** XML's names and whitespace, and storing names as keys. */

const NAME_START: string =
  ':A-Z_a-z\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u200c\\u200d\\u2070-\\u218f' +
  '\\u2c00-\\u2fef\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufffd\\u{10000}-\\u{effff}';
const NAME_REST: string = `\\u0300-\\u036f${NAME_START}\\-.0-9\\xb7\\u203f\\u2040`;
const NAME: RegExp = /* @__PURE__ */ new RegExp(`^[${NAME_START}][${NAME_REST}]*$`, 'u');

/**
 *     [5] Name ::= NameStartChar (NameChar)*
 *
 * @see https://www.w3.org/TR/xml/#NT-Name
 */
export function isName(text: string): boolean {
  return NAME.test(text);
}

/** `''` if there is none. */
export function prefixOf(name: string): string {
  const colon = name.indexOf(':');
  return colon > 0 ? name.slice(0, colon) : '';
}

export function localNameOf(name: string): string {
  const colon = name.indexOf(':');
  return colon > 0 ? name.slice(colon + 1) : name;
}

/** The prefix that an attribute declares (`''` for the default namespace), or `null` if it declares none. */
export function declaredPrefix(attributeName: string): string | null {
  return attributeName === 'xmlns' || /^xmlns:./.test(attributeName) ? attributeName.slice(6) : null;
}

/** Assigning to `__proto__` would set the prototype instead of a key. */
export function setOwn<T>(object: Record<string, T>, key: string, value: T): void {
  if (key === '__proto__') {
    Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
  } else {
    object[key] = value;
  }
}

/** Reads a key without finding `constructor` and its like on the prototype. */
export function getOwn<T>(object: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(object, key) ? object[key] : undefined;
}

/** The engine keeps one copy of each property key, and compares two such strings by address: `name === 'row'` is then free. */
export function intern(name: string): string {
  return Object.keys({ __proto__: null, [name]: 0 })[0];
}
