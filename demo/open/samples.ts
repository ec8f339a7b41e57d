/** The built-in samples. All are made up, and made on the spot, so choosing one fetches nothing. */
import { MEGABYTE } from '../common/format.ts';

export type Sample = { label: string; create: () => File };

export const SAMPLES: readonly Sample[] = [
  { label: 'Shop orders', create: orders },
  { label: 'Bank statements', create: statements },
  { label: '1 GB of weather', create: () => weather(1000) },
  { label: 'Broken feed', create: brokenFeed },
  { label: 'Wrong encoding', create: wrongEncoding },
  { label: 'Log with many roots', create: log },
];

const DECLARATION: string = '<?xml version="1.0" encoding="UTF-8"?>\n';
const CITIES: readonly string[] = ['Tromsø', 'Kraków', 'São Paulo', 'Nairobi', 'İzmir', 'Québec', 'Αθήνα', 'Hobart'];
const PRODUCTS: readonly string[] = [
  'Trowel',
  'Twine, 50 m',
  'Pots &amp; saucers',
  '12" dibber',
  'Seed tray',
  'Cloche',
];

/** A week of readings, many times over. */
export function weather(megabytes: number): File {
  const readings = lines(7 * 24 * 6, (index) => {
    const celsius = (Math.sin(index / 40) * 18 + (scatter(index, 90) - 20) / 10).toFixed(1);
    return `  <reading station="WX-${100 + scatter(index, 800)}" time="${timeAt(index * 10)}">
    <place>${pick(CITIES, index)}</place>
    <celsius>${celsius}</celsius>
    <humidity>${30 + scatter(index + 1, 70)}</humidity>
    <wind from="${pick(['N', 'NE', 'E', 'SE', 'S', 'SW', 'W', 'NW'], index + 2)}" knots="${scatter(index + 3, 40)}"/>
    <pressure unit="hPa">${980 + scatter(index + 4, 55)}</pressure>
  </reading>`;
  });
  const block = new Blob([readings]);
  const blocks = repeated(block, Math.round((megabytes * MEGABYTE) / block.size));
  return new File([`${DECLARATION}<weather>\n`, ...blocks, '</weather>\n'], 'weather.xml');
}

function orders(): File {
  const items = (order: number): string =>
    lines(1 + scatter(order, 3), (index) => {
      const [sku, quantity] = [scatter(order + index, PRODUCTS.length), 1 + scatter(order * 3 + index, 4)];
      return `    <item sku="00${sku + 1}" quantity="${quantity}">${PRODUCTS[sku]}</item>`;
    });
  const body = lines(1500, (index) => {
    const refunded = scatter(index + 5, 9) === 0;
    const total = ((refunded ? -1 : 1) * (450 + scatter(index + 6, 9000))) / 100;
    return `  <order id="${10_001 + index}" status="${refunded ? 'refunded' : pick(['paid', 'shipped'], index)}">
    <placed>${timeAt(index * 97).slice(0, 10)}</placed>
    <city>${pick(CITIES, index + 7)}</city>
    <total currency="EUR">${total.toFixed(2)}</total>
${items(index)}    <meta key="channel" value="${pick(['web', 'phone', 'market stall'], index + 8)}"/>
${scatter(index + 9, 3) === 0 ? '    <meta key="coupon" value="SPRING10"/>\n' : ''}  </order>`;
  });
  return new File([`${DECLARATION}<orders shop="The Potting Shed">\n${body}</orders>\n`], 'orders.xml');
}

/** Each account's number stands once, above its entries. No country has the code XX. */
function statements(): File {
  const purposes = ['Seed order', 'Market takings', 'Water rates', 'Greenhouse glass', 'Compost delivery'];
  const entry = (seed: number, day: number): string => `    <Ntry>
      <Amt Ccy="EUR">${((250 + scatter(seed, 90_000)) / 100).toFixed(2)}</Amt>
      <BookgDt>${timeAt(day * 24 * 60).slice(0, 10)}</BookgDt>
      <Ustrd>${pick(purposes, seed + 1)}</Ustrd>
    </Ntry>`;
  const body = lines(
    3,
    (account) => `  <Stmt>
    <Acct><IBAN>XX${41 + account * 7}DEMO00${31_415_926 + account}</IBAN></Acct>
${lines(120, (index) => entry(account * 1000 + index, index * 3))}  </Stmt>`,
  );
  return new File([`${DECLARATION}<Document>\n${body}</Document>\n`], 'statements.xml');
}

function brokenFeed(): File {
  const text = `${DECLARATION}<feed>
  <post id="1"><title>Sowing under glass</title><words>640</words></post>
  <post id="2"><title>A year of compost</title><words>1210</words></post>
  <post id="3"><title>Slugs & snails</title><words>480</words></post>
  <post id="4"><title>Pruning in <em>late winter</title><words>905</words></post>
  <post id=5><title>Saving seed</title><words>770</words></post>
  <post id="6"><title>The download stopped he`;
  return new File([text], 'broken-feed.xml');
}

/** Windows-1252 with no declaration to say so. Each of these characters has its code point for a byte. */
function wrongEncoding(): File {
  const text = `<menu>
  <dish price="4.50">Tomato soup</dish>
  <dish price="6.00">Crème brûlée</dish>
  <dish price="9.80">Käsespätzle</dish>
  <dish price="7.20">Smørrebrød</dish>
</menu>
`;
  return new File([Uint8Array.from(text, (character) => character.charCodeAt(0))], 'menu.xml');
}

function log(): File {
  const messages = ['Valve opened', 'Valve closed', 'Tank below 20%', 'Vent motor restarted'];
  const text = lines(300, (index) => {
    const level = pick(['info', 'info', 'warning'], index);
    return `<entry time="${timeAt(index)}" level="${level}"><message>${pick(messages, index + 1)}</message></entry>`;
  });
  return new File([text], 'greenhouse.log');
}

/** A Blob refers to its parts, so copies take no memory. Each reference takes time though, so they go in bundles. */
function repeated(block: Blob, times: number): Blob[] {
  const copies = (blob: Blob, count: number): Blob[] => Array<Blob>(count).fill(blob);
  const perBundle = Math.ceil(Math.sqrt(times));
  const bundle = new Blob(copies(block, perBundle));
  return [...copies(bundle, Math.floor(times / perBundle)), ...copies(block, times % perBundle)];
}

function lines(count: number, line: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => `${line(index)}\n`).join('');
}

/** A number below `limit` that looks random and is the same on every visit. */
function scatter(seed: number, limit: number): number {
  const mixed = Math.imul(seed + 1, 0x9e3779b1);
  return (Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 8) % limit;
}

function pick(choices: readonly string[], seed: number): string {
  return choices[scatter(seed, choices.length)];
}

function timeAt(minutes: number): string {
  return `${new Date(Date.UTC(2025, 0, 1, 0, minutes)).toISOString().slice(0, 16)}Z`;
}
