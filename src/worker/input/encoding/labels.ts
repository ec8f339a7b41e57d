/** Turns the many spellings of an encoding's name into the encoding. */

export type Encoding = {
  /** `TextDecoder`'s name for it, or `utf-32le`, `utf-32be`, `us-ascii`, or an `iso-8859-` that it would widen. */
  name: string;
  /** Bytes in one ASCII character. */
  width: 1 | 2 | 4;
  /** The label named UTF-16 or UTF-32 without a byte order, so `name` is only the default. */
  eitherOrder?: boolean;
};

export const UTF_8: Encoding = { name: 'utf-8', width: 1 };

/** From a label in lower case without punctuation to one that `TextDecoder` knows. */
const SPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/^(utf8(n|bom|sig|mb4)?|cp65001)$/, 'utf-8'],
  [/^(?:utf16|ucs2)([lb]e)?$/, 'utf-16$1'],
  [/^(?:x?cp|win|windows|ms|ansi)(125\d|874)$/, 'windows-$1'],
  [/^(?:iso)?8859(\d+)$/, 'iso-8859-$1'],
  [/^(?:iso)?latin(\d)$/, 'l$1'],
  [/^(us)?ascii$/, 'ascii'],
  [/^((cp|ms|windows)932|shiftjis|windows31j)$/, 'sjis'],
  [/^((cp|ms|windows)936|euccn)$/, 'gbk'],
  [/^((cp|ms|windows)949|uhc)$/, 'euc-kr'],
  [/^((cp|ms|windows)950|big5hkscs)$/, 'big5'],
  [/^(euc|koi8|tis)(jp|kr|r|u|620)$/, '$1-$2'],
  [/^iso2022jp$/, 'iso-2022-jp'],
  [/^mac(roman|cyrillic)$/, 'x-mac-$1'],
];

/** The standards that browsers read as the Windows code page which extends them. */
export const WIDENED: Readonly<Record<string, string>> = {
  'windows-1252': 'iso-8859-1',
  'windows-1254': 'iso-8859-9',
  'windows-874': 'iso-8859-11',
};

/** `null` for an unknown label. With `exact`, ISO-8859-1 and ASCII mean just that, and not windows-1252. */
export function findEncoding(label: string, exact: boolean): Encoding | null {
  const bare = label.toLowerCase().replace(/[^a-z\d]/g, '');
  if (bare === 'utf8') return UTF_8;
  const eitherOrder = !/([lb]e|fffe|feff)$/.test(bare);
  if (/^(utf32|(iso10646)?ucs4)([lb]e)?$/.test(bare)) {
    return { name: bare.endsWith('le') ? 'utf-32le' : 'utf-32be', width: 4, eitherOrder };
  }
  const spelling = SPELLINGS.find(([pattern]) => pattern.test(bare));
  const name = platformName(label) ?? platformName(spelling ? bare.replace(...spelling) : bare);
  if (!name) return null;
  if (name.startsWith('utf-16')) return { name, width: 2, eitherOrder };
  if (!exact || !WIDENED[name] || /125\d|874/.test(bare)) return { name, width: 1 };
  return { name: /ascii|x34/.test(bare) ? 'us-ascii' : WIDENED[name], width: 1 };
}

function platformName(label: string): string | null {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return null;
  }
}
