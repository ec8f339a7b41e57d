/** The source of a regular expression that matches just this text. `RegExp.escape` is too new to rely on. */
export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
