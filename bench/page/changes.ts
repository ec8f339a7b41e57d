/** A plain CSV of the shape `track`, and the same table with one change each. */
import type { ParseOptions, RecordOptions, Shape, XmlReader } from '../../src/client/index.ts';
import type { Contender, Tally } from './contender.ts';

type Change = (reader: XmlReader) => ReadableStream<Uint8Array> | Promise<number>;

const PLAIN: Record<string, string> = {
  lat: '@lat',
  lon: '@lon',
  ele: 'ele',
  time: 'time',
  name: 'name',
  hr: 'extensions/hr',
  cad: 'extensions/cad',
};
/** About one point in a hundred has this in its name. */
const RARE_WORD = 'summit';
const HOLDS_WORD: string = Object.values(PLAIN)
  .map((path) => `contains(${path}, "${RARE_WORD}")`)
  .join(' or ');

/** By the job's name: its title, and what it runs. */
export const CHANGES: Record<string, [title: string, change: Change, options?: ParseOptions]> = {
  plain: ['None: seven texts', csv(() => ({}))],
  entry: ['`field.entry`', csv(({ entry }) => ({ file: entry() }))],
  position: ['`field.position`', csv(({ position }) => ({ position: position() }))],
  key: ['`field.key`', csv(({ key }) => ({ key: key() }))],
  numbers: ['Three numbers', csv(({ number }) => ({ lat: number('@lat'), lon: number('@lon'), ele: number('ele') }))],
  date: ['`field.date`', csv(({ date }) => ({ time: date('time') }))],
  day: ['`field.day`', csv(({ day }) => ({ time: day('time') }))],
  first: ['`field.first`', csv(({ first }) => ({ name: first('desc', 'name') }))],
  join: ['A list with `join`', csv(({ many }) => ({ hr: many('extensions/*') }))],
  nulls: ['`nulls`', csv(() => ({}), { nulls: ['', 'N/A'] })],
  where: [
    '`where` that keeps 1%',
    csv(({ number }) => ({ hr: number('extensions/hr') }), { where: { hr: { gte: 179 } } }),
  ],
  search: ['`search` that keeps 1%', csv(() => ({}), { search: RARE_WORD })],
  count: ['`count()`', (reader: XmlReader): Promise<number> => reader.records('trkpt', PLAIN).count()],
  'own-text': ['`text()`', csv(() => ({ name: 'name/text()' }))],
  contains: ['`contains()` on every column', csv(() => ({}), {}, `trkpt[${HOLDS_WORD}]`)],
  place: ['`field.place`', csv(({ place }) => ({ place: place() }))],
  sibling: ['A later sibling', csv(() => ({ time: 'ele/following-sibling::*[1]' }))],
  nested: [
    "A row inside each row, with its parent's key",
    csv(({ key }) => ({ parent: key('..') }), { nested: true }, 'trkpt|extensions'),
  ],
  kinds: [
    'A second kind, as JSON Lines',
    (reader: XmlReader): ReadableStream<Uint8Array> =>
      reader.records({ point: ['trkpt', PLAIN], segment: ['trkseg', { id: '@id' }] }).jsonLines(),
  ],
  recover: ['Recover mode, with no fault', csv(() => ({})), { mode: 'recover' }],
};

export const changeContenders: Record<string, Contender> = Object.fromEntries(
  Object.entries(CHANGES).map(([name, [, change, options]]) => [
    name,
    async (file: Blob, tally: Tally): Promise<void> => {
      const result = await change(xmlfold.parse(file, options));
      if (typeof result === 'number') {
        tally.records = result;
        return;
      }
      const reader = result.getReader();
      for (let next = await reader.read(); !next.done; next = await reader.read()) {
        tally.bytes += next.value.length;
      }
    },
  ]),
);

function csv(
  changed: (field: typeof xmlfold.field) => Shape,
  options: RecordOptions<Shape> = {},
  path = 'trkpt',
): Change {
  return (reader: XmlReader): ReadableStream<Uint8Array> =>
    reader.records(path, { ...PLAIN, ...changed(xmlfold.field) }, options).csv({ join: '|' });
}
