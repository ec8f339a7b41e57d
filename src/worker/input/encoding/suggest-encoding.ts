/** Names the encoding that bytes which are not UTF-8 seem to be in. It is only ever advice: the parse guesses nothing. */
import { leadingText } from '../bytes.ts';
import { findEncoding } from './labels.ts';

/** The most that `suggestEncoding` needs to see. */
export const SAMPLE_BYTES = 16_384;

const PUNCTUATION = '[‘’“”„–—…€£°©®«»\xa0]';

/** The commonest letters of an alphabet make up about this much of a text, and so count for more. */
const COMMON_SHARE = 0.7;

/** Accented letters that stand beside plain ones, the first bytes of pairs, or letters that stand beside their like. */
type Evidence = 'accents' | 'leads' | 'letters';

const NOT_ASCII = '[^\0-\x7f]';

/** Each encoding with what is typical of a language in it. On a tie the first wins. */
const CANDIDATES: [encoding: string, kind: Evidence, typical: string][] = [
  ['windows-1252', 'accents', 'àâçèéêëîïôùûœìò'],
  ['windows-1252', 'accents', 'äöüßåæøéáíóúýðþ'],
  ['windows-1252', 'accents', 'áàâãçéêíñóôõúü¿¡ºª'],
  ['windows-1250', 'accents', 'áčďéěíľňóřšťúůýž'],
  ['windows-1250', 'accents', 'ąćęłńóśźż'],
  ['windows-1250', 'accents', 'áéíóöőúüű'],
  ['windows-1254', 'accents', 'çğıİöşü'],
  ['euc-kr', 'leads', '\xa1\xb0-\xc8'],
  ['gbk', 'leads', '\xa1\xa3\xb0-\xd7'],
  ['euc-jp', 'leads', '\xa1\xa4\xa5\xb0-\xcf'],
  ['big5', 'leads', '\xa1\xa4-\xc6'],
  ['shift_jis', 'leads', '\x81-\x83\x88-\x98'],
  ['windows-1251', 'letters', 'оеаинтсрвлкі'],
  ['koi8-r', 'letters', 'оеаинтсрвлк'],
  ['windows-1253', 'letters', 'αοιετσνηρπά'],
  ['windows-1255', 'letters', 'יוהלארתמבש'],
  ['windows-1256', 'letters', 'اليمونرتبة'],
];

/** `null` if the sample is mostly sound UTF-8, which any other encoding would garble. It may be cut at both ends. */
export function suggestEncoding(cut: Uint8Array): string | null {
  // No byte below "@" begins or ends a pair, so the sample starts on a whole character.
  const sample = cut.subarray(
    Math.max(
      0,
      cut.findIndex((byte) => byte < 0x40),
    ),
  );
  const decode = (name: string): string => new TextDecoder(name).decode(sample, { stream: true });
  const asUtf8 = decode('utf-8');
  if (2 * only('\ufffd', asUtf8).length <= only(NOT_ASCII, asUtf8).length) return null;

  const leads = leadingText(sample, SAMPLE_BYTES).replace(/([\x81-\xfe])[@-\xfe]/g, '$1');
  let best = { name: 'windows-1252', score: 0.5 };
  for (const [name, kind, typical] of CANDIDATES) {
    const text = findEncoding(name, false) ? decode(name) : '\ufffd';
    // Node reads a pair that an encoding lacks as a control or a private-use character.
    if (/[\x80-\x9f\ue000-\uf8ff\ufffd]/.test(text)) continue;
    const set = `[${typical}]`;
    const found =
      kind === 'accents'
        ? only(NOT_ASCII, only(`[a-z]${set}{1,2}|${set}{1,2}(?=[a-z])|${PUNCTUATION}`, text)).length
        : kind === 'leads'
          ? only(set, leads, 'g').length
          : only(set, only(`${NOT_ASCII}{2,}`, text)).length / COMMON_SHARE;
    const score = found / only(NOT_ASCII, kind === 'leads' ? leads : text).length;
    if (score > best.score) best = { name, score };
  }
  return best.name;
}

/** The parts of the text that match, joined. */
function only(pattern: string, text: string, flags = 'gi'): string {
  return text.match(new RegExp(pattern, flags))?.join('') ?? '';
}
