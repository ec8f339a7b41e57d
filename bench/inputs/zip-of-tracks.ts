/** The points of the shape `track` as many small documents in one zip, as an export of one file for each outing is. */
import { writeZip } from '../../src/testing/write-zip.ts';
import { cachedFile } from './cache.ts';
import { Faker } from './faker.ts';
import { trackPoint } from './generated.ts';
import { type Input, MEGABYTE } from './shape.ts';

const DOCUMENTS = 10_000;
/** With the point that passes this, and the end tags, a document has 5 KB on average. */
const LEAST_BYTES = 4880;

export function zipOfTracks(): Input {
  const fake = new Faker();
  const files = Array.from({ length: DOCUMENTS }, (_, index) => ({
    name: `tracks/${index}.gpx`,
    content: track(fake, index),
  }));
  return {
    path: cachedFile('tracks.zip', () => [writeZip(files)]),
    megabytes: files.reduce((sum, { content }) => sum + Buffer.byteLength(content), 0) / MEGABYTE,
  };
}

function track(fake: Faker, index: number): string {
  let text = `<?xml version="1.0" encoding="UTF-8"?>\n<gpx version="1.1">\n <trkseg id="${index}">\n`;
  while (text.length < LEAST_BYTES) text += trackPoint(fake);
  return `${text} </trkseg>\n</gpx>\n`;
}
