import { expect, test } from 'vitest';
import { parse, type XmlError } from '../../../client/direct.ts';
import { inChunks } from '../../../testing/data-checks.ts';

/** The platform cannot encode, so its decoder is asked what each byte and pair means. */
function encode(text: string, encoding: string): Uint8Array<ArrayBuffer> {
  const table = new Map<string, number[]>();
  const learn = (...bytes: number[]) => {
    const character = new TextDecoder(encoding).decode(Uint8Array.from(bytes), { stream: true });
    if (!table.has(character)) table.set(character, bytes);
  };
  for (let byte = 0; byte < 256; byte++) learn(byte);
  if (!/windows|koi/.test(encoding)) {
    for (let lead = 0x81; lead < 0xe0; lead++) for (let trail = 0x40; trail < 0xff; trail++) learn(lead, trail);
  }
  return Uint8Array.from([...text].flatMap((character) => table.get(character) ?? expect.unreachable(character)));
}

const faultOf = (source: Parameters<typeof parse>[0]) =>
  parse(source)
    .toArray()
    .then(
      () => expect.unreachable(),
      (error: XmlError) => error,
    );

test.each([
  ['windows-1252', 'café'],
  ['windows-1252', '5 € “net”, it’s'],
  ['windows-1252', 'Größe und Übergänge für Bäcker'],
  ['windows-1252', 'Il était déjà là, près de la fenêtre à côté'],
  ['windows-1252', '¿Qué año es mañana? Informações não disponíveis'],
  ['windows-1252', 'Blåbærsyltetøj på rugbrød'],
  ['windows-1252', 'Perché è più caro in città'],
  ['windows-1250', 'Přijeďte zítra večer, děti už čekají před školou'],
  ['windows-1250', 'Książka leży na półce w Łodzi'],
  ['windows-1254', 'Bugün hava çok güzel, dışarıda yağmur yağmıyor'],
  ['windows-1251', 'Привет, мир'],
  ['windows-1251', 'Москва'],
  ['windows-1251', 'ОБЩЕСТВО С ОГРАНИЧЕННОЙ ОТВЕТСТВЕННОСТЬЮ'],
  ['windows-1251', 'Чайник электрический Bosch, белый, объём 1,7 л. Доставка по всей стране'],
  ['windows-1251', 'Сьогодні в місті відкрили нову бібліотеку'],
  ['koi8-r', 'Сегодня в городе открылась новая библиотека'],
  ['windows-1253', 'Σήμερα άνοιξε μια νέα βιβλιοθήκη στην πόλη'],
  ['windows-1255', 'היום נפתחה ספרייה חדשה במרכז העיר'],
  ['windows-1256', 'افتتحت اليوم مكتبة جديدة في وسط المدينة'],
  ['shift_jis', '今日、町に新しい図書館がオープンしました。'],
  ['shift_jis', '東京都港区'],
  ['euc-jp', '今日、町に新しい図書館がオープンしました。'],
  ['gbk', '今天，市中心的新图书馆正式开放。'],
  ['gbk', '中文'],
  ['big5', '今天，市中心的新圖書館正式開放。'],
  ['euc-kr', '오늘 시내에 새로운 도서관이 문을 열었습니다.'],
])('the remedy is %s for "%s", and reads it', async (encoding, text) => {
  const bytes = encode(`<a>${text}</a>`, encoding);
  for (const source of [bytes, inChunks(3)(bytes)]) {
    const { code, remedy, message } = await faultOf(source);
    expect({ code, remedy }).toEqual({ code: 'invalid-bytes', remedy: { encoding } });
    expect(message).toContain(`encoding: '${encoding}'`);
  }
  expect(await parse(bytes, { encoding }).records('a', { text: '.' }).toArray()).toEqual([{ text }]);
});

test('the remedy for a stray byte in sound UTF-8 is to recover', async () => {
  const bytes = Buffer.concat([Buffer.from('<a>Привет'), Buffer.from([0xa0]), Buffer.from('мир</a>')]);
  expect((await faultOf(bytes)).remedy).toEqual({ mode: 'recover' });
});
