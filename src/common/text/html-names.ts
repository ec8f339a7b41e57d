/** The HTML elements that turn up inside feeds and in a server's notices. */

const HTML_NAME: RegExp =
  /^([abipqsu]|[bh]r|big|blockquote|body|center|code|d[dlt]|div|em|font|h[1-6]|head|html|img|li|meta|[ou]l|pre|small|span|strong|su[bp]|t[dhrt]|table|tbody|title|wbr)$/i;

export function isHtmlName(name: string): boolean {
  return HTML_NAME.test(name);
}
