/** Made-up documents in the forms of exports that people upload. Each leans on another part of a parser. */
import { Faker } from './faker.ts';
import { mercury } from './mercury.ts';
import { type Shape, shapeOf } from './shape.ts';

export const generatedShapes: Shape[] = [
  generated('map', '<osm version="0.6">', mapItem, '/osm/node'),
  generated('health', '<HealthData locale="en_GB">', healthRecord, '/HealthData/Record'),
  generated('bank', '<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.02">', bankEntry, 'Ntry'),
  generated(
    'wiki',
    '<mediawiki xmlns="http://www.mediawiki.org/xml/export-0.11/" xml:lang="en">',
    wikiPage,
    '/mediawiki/page',
  ),
  generated('shop', '<feed xmlns:g="http://base.google.com/ns/1.0">', shopItem, '/feed/item'),
  generated('track', '<gpx version="1.1">', trackSegment, 'trkpt'),
  generated('wide', '<survey>', wideRecord, 'response'),
  mercury,
];

function generated(name: string, root: string, item: (fake: Faker, index: number) => string, record: string): Shape {
  return shapeOf(name, record, {
    head: `<?xml version="1.0" encoding="UTF-8"?>\n${root}\n`,
    *items(): Generator<string> {
      const fake = new Faker();
      for (let index = 1; ; index++) yield item(fake, index);
    },
    tail: `${root.replace(/<(\w+).*/, '</$1>')}\n`,
  });
}

/** Many small records of the same few values, which `../page/changes.ts` reads in many ways. */
function trackSegment(fake: Faker, index: number): string {
  const point = (): string =>
    `  <trkpt lat="${fake.decimal(47, 55, 7)}" lon="${fake.decimal(6, 15, 7)}">\n` +
    `   <ele>${fake.decimal(0, 3000, 1)}</ele>\n   <time>${fake.time()}</time>\n` +
    `   <name>${fake.words(1, 2)}${fake.chance(1) ? ' summit' : ''}</name>\n` +
    `   <extensions><hr>${fake.integer(80, 179)}</hr><cad>${fake.integer(60, 110)}</cad></extensions>\n  </trkpt>\n`;
  return ` <trkseg id="${index}">\n${fake.several(500, 1500, point)} </trkseg>\n`;
}

/** One element for each of 1,400 questions, so that learning the names is much of the work. */
function wideRecord(fake: Faker): string {
  const answers = Array.from({ length: 1400 }, (_, index) => `<q${index}>${fake.integer(1, 7)}</q${index}>`);
  return `<response>${answers.join('')}</response>\n`;
}

/** Short attribute values that seldom repeat, and no text. */
function mapItem(fake: Faker, index: number): string {
  const edit =
    `id="${240_000_000 + index * 7}" version="${fake.integer(1, 12)}" timestamp="${fake.time()}" ` +
    `changeset="${fake.integer(1e6, 15e7)}" uid="${fake.integer(100, 9e6)}" user="${fake.name()}${fake.integer(1, 99)}"`;
  const tags = fake.several(1, 6, () => {
    const key = fake.pick(['name', 'highway', 'building', 'addr:street', 'amenity', 'surface', 'source', 'operator']);
    return `    <tag k="${key}" v="${fake.chance(3) ? `${fake.name()} &amp; Sons` : fake.words(1, 3)}"/>\n`;
  });
  if (fake.chance(12)) {
    const nodes = fake.several(2, 16, () => `    <nd ref="${240_000_000 + fake.integer(1, index) * 7}"/>\n`);
    return `  <way ${edit}>\n${nodes}${tags}  </way>\n`;
  }
  const node = `  <node ${edit} lat="${fake.decimal(47, 55, 7)}" lon="${fake.decimal(6, 15, 7)}"`;
  return fake.chance(15) ? `${node}>\n${tags}  </node>\n` : `${node}/>\n`;
}

/** Long attribute values, some with references and characters beyond ASCII. */
function healthRecord(fake: Faker): string {
  const [type, unit] = fake.pick([
    ['HeartRate', 'count/min'],
    ['StepCount', 'count'],
    ['ActiveEnergyBurned', 'kcal'],
    ['DistanceWalkingRunning', 'km'],
  ]);
  const time = fake.time().replace('T', ' ').replace('Z', ' +0100');
  const device = ` device="&lt;&lt;HKDevice: 0x28${fake.digits(7)}&gt;, name:Watch, model:Watch, hardware:Watch6,2, software:10.${fake.integer(0, 6)}&gt;"`;
  const record =
    ` <Record type="HKQuantityTypeIdentifier${type}" sourceName="${fake.pick(['Sam’s Watch', 'Phone'])}" ` +
    `sourceVersion="10.${fake.integer(0, 6)}"${fake.chance(70) ? device : ''} unit="${unit}" ` +
    `creationDate="${time}" startDate="${time}" endDate="${time}" value="${fake.decimal(0, 180, fake.integer(0, 3))}"`;
  if (type !== 'HeartRate') return `${record}/>\n`;
  return `${record}>\n  <MetadataEntry key="HKMetadataKeyHeartRateMotionContext" value="${fake.integer(0, 2)}"/>\n </Record>\n`;
}

/** Small nested elements with short texts and no indentation: the most events per byte. */
function bankEntry(fake: Faker): string {
  const day = fake.time().slice(0, 10);
  const [direction, party] = fake.pick([
    ['CRDT', 'Dbtr'],
    ['DBIT', 'Cdtr'],
  ]);
  const address = `<PstlAdr><Ctry>DE</Ctry><AdrLine>${fake.name()}straße ${fake.integer(1, 120)}</AdrLine></PstlAdr>`;
  return (
    `<Ntry><Amt Ccy="EUR">${fake.decimal(1, 5000, 2)}</Amt><CdtDbtInd>${direction}</CdtDbtInd><Sts>BOOK</Sts>` +
    `<BookgDt><Dt>${day}</Dt></BookgDt><ValDt><Dt>${day}</Dt></ValDt><AcctSvcrRef>${fake.digits(16)}</AcctSvcrRef>` +
    `<BkTxCd><Domn><Cd>PMNT</Cd><Fmly><Cd>${fake.pick(['RCDT', 'ICDT', 'RDDT'])}</Cd></Fmly></Domn></BkTxCd>` +
    `<NtryDtls><TxDtls><Refs><EndToEndId>E2E-${fake.digits(12)}</EndToEndId></Refs><RltdPties>` +
    `<${party}><Nm>${fake.name()}${fake.pick([' GmbH', ' &amp; Co', ' Ltd', ''])}</Nm>${fake.chance(40) ? address : ''}</${party}>` +
    `<${party}Acct><Id><IBAN>DE${fake.digits(20)}</IBAN></Id></${party}Acct></RltdPties>` +
    `<RmtInf><Ustrd>Invoice ${fake.digits(6)} ${fake.words(1, 8)}</Ustrd></RmtInf></TxDtls></NtryDtls></Ntry>\n`
  );
}

/** Long texts with many references and a few characters beyond Latin-1. */
function wikiPage(fake: Faker, index: number): string {
  const sentence = (): string => {
    const link = fake.pick([
      `[[${fake.name()}]]`,
      `&quot;${fake.words(1, 3)}&quot;`,
      `${fake.digits(4)}–${fake.digits(2)}`,
      'and',
    ]);
    const source = `&lt;ref&gt;{{cite web |url=https://example.org/?id=${fake.digits(6)}&amp;page=2 |title=${fake.words(2, 7)}}}&lt;/ref&gt;`;
    return `${fake.words(4, 14)} ${link} ${fake.words(3, 12)}.${fake.chance(20) ? source : ''}`;
  };
  const section = (): string => `== ${fake.words(1, 3)} ==\n${fake.several(3, 14, sentence, ' ')}\n\n`;
  const text = fake.chance(35) ? `#REDIRECT [[${fake.words(1, 4)}]]` : fake.several(1, fake.pick([2, 4, 20]), section);
  return `  <page>
    <title>${fake.name()} ${fake.words(1, 3)}</title>
    <ns>0</ns>
    <id>${index}</id>
    <revision>
      <id>${fake.integer(1e8, 12e8)}</id>
      <timestamp>${fake.time()}</timestamp>
      <contributor>
        <username>${fake.name()}</username>
        <id>${fake.integer(1, 4e7)}</id>
      </contributor>
      <comment>${fake.words(1, 10)}</comment>
      <text bytes="${text.length}" xml:space="preserve">${text}</text>
    </revision>
  </page>\n`;
}

/** Prefixed names, CDATA, and the line ends of Windows. */
function shopItem(fake: Faker, index: number): string {
  const features = fake.several(0, 5, () => `<li>${fake.words(2, 6)}</li>`);
  const images = fake.several(
    1,
    3,
    () => `\t\t<g:image_link>https://example.com/images/${fake.digits(10)}.jpg</g:image_link>\n`,
  );
  return `\t<item>
\t\t<g:id>SKU-${100_000 + index}</g:id>
\t\t<title>${fake.name()} ${fake.words(2, 6)}${fake.pick(['', '', '™', ' 24&quot;'])}</title>
\t\t<description><![CDATA[<p>${fake.words(10, 60)}</p><ul>${features}</ul>]]></description>
\t\t<link>https://example.com/products/${index}?source=feed&amp;variant=${fake.digits(5)}</link>
${images}\t\t<g:price>${fake.decimal(2, 900, 2)} EUR</g:price>
\t\t<g:availability>${fake.pick(['in_stock', 'out_of_stock', 'preorder'])}</g:availability>
\t\t<g:product_type>${fake.several(2, 4, () => fake.words(1, 2), ' &gt; ')}</g:product_type>
\t\t<g:gtin>${fake.digits(13)}</g:gtin>
\t\t<g:shipping_weight unit="kg">${fake.decimal(0, 30, 1)}</g:shipping_weight>
\t</item>\n`.replaceAll('\n', '\r\n');
}
