/** Zones in the browser's worker, whose `Intl` is not Node's. */
import { expect, test } from '../support/fixtures.ts';

test('reads the local times that the browser writes, in each of its zones', async ({ packagePage }) => {
  const { zones, wrong } = await packagePage.evaluate(async () => {
    const zones = Intl.supportedValuesOf('timeZone');
    const times = ['1901-05-06T07:08:09Z', '2024-01-15T12:00Z', '2024-07-15T12:00Z'].map((iso) => new Date(iso));
    const row = (time) => zones.map((timeZone, index) => `z${index}="${time.toLocaleString('en-GB', { timeZone })}"`);
    const xml = `<r>${times.map((time) => `<e ${row(time).join(' ')}/>`).join('')}</r>`;
    const format = 'dd/MM/yyyy, HH:mm:ss';
    const shape = Object.fromEntries(
      zones.map((zone, index) => [zone, xmlfold.field.date(`@z${index}`, { format, zone })]),
    );
    const rows = await xmlfold.parse(xml).records('e', shape).toArray();
    return { zones, wrong: zones.filter((zone) => times.some((time, index) => +rows[index][zone] !== +time)) };
  });
  expect(zones.length).toBeGreaterThan(300);
  expect(wrong).toEqual([]);
});
