/** Colours JavaScript or XML. Tokens become elements and text nodes, never markup, so what a file holds stays text. */
import { type ComponentChild, h, type JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { languages, type TokenStream, tokenizeText } from 'prism-code-editor/prism';
import 'prism-code-editor/prism/languages/javascript';
import 'prism-code-editor/prism/languages/xml';

/** Colouring more than this would hold up the page. */
const LONGEST_COLOURED: number = 8000;

export function Highlighted({
  code,
  language = 'javascript',
}: {
  code: string;
  language?: 'javascript' | 'xml';
}): JSX.Element {
  return useMemo(
    () => <code>{code.length > LONGEST_COLOURED ? code : toNodes(tokenizeText(code, languages[language]))}</code>,
    [code, language],
  );
}

function toNodes(tokens: TokenStream): ComponentChild[] {
  return tokens.map((token) => {
    if (typeof token === 'string') return token;
    const { type, content } = token;
    return h('span', { class: `token ${type}` }, typeof content === 'string' ? content : toNodes(content));
  });
}
