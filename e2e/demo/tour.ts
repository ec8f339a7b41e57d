/** The demo's short run for `npm run test:browsers`: serves the page with `tour-page.ts` in it, and reads what it exported. */
import { deepStrictEqual } from 'node:assert';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse as readCsv } from 'csv-parse/sync';
import { readSheet } from 'read-excel-file/node';
import { serveModule } from '../../scripts/harness/package-page.ts';
import { projectRoot, type Site } from '../../scripts/harness/site.ts';
import type { TourResult } from './tour-page.ts';

const ORDERS = Array.from({ length: 3000 }, (_, index) => ({
  total: index + 0.5,
  city: index % 2 ? 'Kraków' : 'Tromsø, "North"',
  day: `2024-03-${10 + (index % 20)}`,
  paid: index % 3 === 0,
}));

/** Returns the page's URL. It posts its result to `address`. */
export async function serveTour(site: Site, address: string): Promise<string> {
  const folder = join(projectRoot, 'dist-demo');
  const orders = ORDERS.map(
    ({ total, city, day, paid }) => `<order total="${total}" city='${city}' day="${day}" paid="${paid}"/>`,
  );
  const call = `postTour(${JSON.stringify(`<all>${orders.join('\n')}</all>`)}, '${address}');`;
  site.text('/tour.js', `import { postTour } from '${await serveModule(site, 'e2e/demo/tour-page.ts')}'; ${call}`);
  site.folder('/demo/', folder);
  return site.text(
    '/demo/tour.html',
    `${readFileSync(join(folder, 'index.html'))}<script type="module" src="/tour.js"></script>`,
  );
}

/** Throws at the first thing that is wrong. */
export async function checkTour({ rowCount, files, failure }: TourResult): Promise<void> {
  if (failure !== null) throw new Error(failure);
  const kept = ORDERS.filter(({ total, city }) => total > 1000 && city.startsWith('Tromsø'));
  const bytesOf = (extension: string): Buffer => Buffer.from(files[`tour-order.${extension}`]);
  const table = (toRow: (order: (typeof ORDERS)[number]) => unknown[]): unknown[][] => [
    Object.keys(ORDERS[0]),
    ...kept.map(toRow),
  ];
  deepStrictEqual(rowCount, '1,000 rows match.');
  deepStrictEqual(
    readCsv(bytesOf('csv'), { bom: true }),
    table((order) => Object.values(order).map(String)),
  );
  deepStrictEqual(
    await readSheet(bytesOf('xlsx')),
    table((order) => Object.values({ ...order, day: new Date(order.day) })),
  );
  deepStrictEqual(
    bytesOf('jsonl')
      .toString()
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line)),
    kept,
  );
}
