/** The built demo as its tests and its measurements see it: served from a sub-path, and found by roles and names. */
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Locator, Page } from '@playwright/test';
import { type Headers, projectRoot, type Site } from '../../scripts/harness/site.ts';

export class DemoPage {
  readonly page: Page;
  readonly state: Locator;
  readonly chosenElement: Locator;
  readonly records: Locator;
  readonly headers: Locator;
  readonly rows: Locator;
  readonly grid: Locator;
  /** Such as `3 rows match.` */
  readonly rowCount: Locator;

  constructor(page: Page) {
    this.page = page;
    this.state = this.region('Progress').getByRole('status');
    this.chosenElement = page.getByRole('treeitem', { selected: true });
    this.records = this.region('Records');
    this.headers = this.records.locator('thead th:not(.row-number)');
    this.rows = this.records.locator('tbody tr');
    this.grid = this.records.getByRole('grid');
    this.rowCount = this.records.locator('.row-count');
  }

  async visit(site: Site, headers: Headers = {}): Promise<void> {
    await this.page.goto(site.folder('/some/sub/path/', join(projectRoot, 'dist-demo'), headers));
  }

  region(name: string): Locator {
    return this.page.getByRole('region', { name, exact: true });
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole('button', { name });
  }

  /** The value under a label such as `Speed`. */
  figure(label: string): Locator {
    return this.region('Progress').locator(`dt:text-is("${label}") + dd`);
  }

  cells(row: number): Locator {
    return this.rows.nth(row).getByRole('gridcell');
  }

  /** The cells of the row that has this number, from 1, if it is drawn. */
  cellsOfRow(number: number): Locator {
    return this.records.locator(`tr[aria-rowindex="${number + 1}"]`).getByRole('gridcell');
  }

  upload(content: string | Uint8Array, name: string = 'test.xml'): Promise<void> {
    return this.pick({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(content) });
  }

  uploadAll(contents: Record<string, string | Uint8Array>): Promise<void> {
    const mimeType = 'application/octet-stream';
    return this.pick(
      Object.entries(contents).map(([name, content]) => ({ name, mimeType, buffer: Buffer.from(content) })),
    );
  }

  pick(file: Parameters<Locator['setInputFiles']>[0]): Promise<void> {
    return this.page.getByLabel('Choose a file').setInputFiles(file);
  }

  /** Drops a file that has `body` so many times between `head` and `tail`. It takes the memory of one. */
  async drop(head: string, body: string = '', times: number = 0, tail: string = ''): Promise<void> {
    const dataTransfer = await this.page.evaluateHandle(
      (parts) => {
        const bodies = Array<Blob>(parts.times).fill(new Blob([parts.body]));
        const transfer = new DataTransfer();
        transfer.items.add(new File([parts.head, ...bodies, parts.tail], 'dropped.xml'));
        return transfer;
      },
      { head, body, times, tail },
    );
    await this.page.dispatchEvent('footer', 'drop', { dataTransfer });
  }

  /** 20 GB, so that no machine gets to its end while a test looks on. */
  dropHugeFile(): Promise<void> {
    return this.drop('<all>', '<row id="12345"><word>abcdefghijklm</word></row>\n\n'.repeat(80_000), 5000, '</all>');
  }

  /** Stands in for the native save dialog, which no script can reach, with a real file in the origin's own storage. */
  exportToPrivateStorage(): Promise<void> {
    return this.page.evaluate(() => {
      Object.assign(window, {
        async showSaveFilePicker({ suggestedName }: { suggestedName: string }): Promise<FileSystemFileHandle> {
          return (await navigator.storage.getDirectory()).getFileHandle(suggestedName, { create: true });
        },
      });
    });
  }

  async download(format: 'CSV' | 'Excel' | 'JSON Lines'): Promise<{ name: string; bytes: Buffer; text: string }> {
    const [download] = await Promise.all([this.page.waitForEvent('download'), this.button(`Export ${format}`).click()]);
    const bytes = await readFile(await download.path());
    return { name: download.suggestedFilename(), bytes, text: bytes.toString() };
  }

  /** The lines of the CSV export, without its byte-order mark. */
  async csvLines(): Promise<string[]> {
    return (await this.download('CSV')).text.slice(1).split('\r\n').slice(0, -1);
  }

  /** `values` are the one to compare with, or the two ends of a range. */
  async addFilter(column: string, test: string, ...values: string[]): Promise<Locator> {
    await this.button('Add filter').click();
    const filter = this.page.getByRole('group', { name: /^Filter/ }).last();
    await filter.getByLabel('Column').selectOption({ label: column });
    await filter.getByLabel('Test').selectOption({ label: test });
    for (const [index, value] of values.entries()) await filter.locator('input').nth(index).fill(value);
    return filter;
  }

  async goTo(row: string): Promise<void> {
    await this.page.getByLabel('Go to row').fill(row);
    await this.page.keyboard.press('Enter');
  }
}
