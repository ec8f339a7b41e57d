/** The notices of the third parties' code in the built site. */
import { expect, test } from './fixtures.ts';

test('the footer leads to the licences of what the page and its worker bundle', async ({ demo: { page } }) => {
  const href = await page.getByRole('link', { name: /^Licences/ }).getAttribute('href');
  const text = await (await page.request.get(new URL(href, page.url()).href)).text();
  for (const name of ['preact', 'fflate', 'comlink', 'easysax', 'saxes', 'prism-code-editor'])
    expect(text).toContain(`## ${name} - `);
  for (const name of ['zstddec', 'xz-decompress', '@zip.js/zip.js', '@foxglove/wasm-bz2']) expect(text).toContain(name);
  // A heading with nothing under it is a package that ships no licence, and needs a notice of ours.
  const bare = [...text.matchAll(/^## (\S+) - .*\n+(?=## )/gm)].map(([, name]) => name);
  for (const name of bare) expect(text).toMatch(new RegExp(`^${name} .* has no licence file`, 'm'));
});
