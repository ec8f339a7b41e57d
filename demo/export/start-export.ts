/** Names an export, asks where it goes, and starts it. */
import { MEGABYTE } from '../common/format.ts';
import type { OpenFile } from '../open/open-file.ts';
import { sizeOf, titleOf } from '../reading/input.ts';
import type { Table } from '../records/table.ts';
import { chooseDestination } from './destination.ts';
import { ExportJob } from './export-job.ts';
import { followTable } from './export-plan.ts';
import type { Format } from './formats.ts';

const LARGE_FILE: number = 50 * MEGABYTE;
const MANY_ELEMENTS: number = 1_000_000;

export async function startExport(
  openFile: OpenFile,
  table: Table,
  format: Format,
  hasDecimalComma: boolean,
): Promise<void> {
  openFile.keepTable();
  table.subject.choices.applyFilter();
  const planOf = followTable(openFile, table);
  const { name } = table.query.value;
  const stem = titleOf(openFile.input).replace(/(\.\w+)?(\.(gz|bz2|xz|zst))?$/, '');
  const fileName = `${stem}-${name.replaceAll(':', '-')}${format.extension}`;
  // A browser opens its dialog only straight after a click, so this cannot wait for the columns.
  const destination = await chooseDestination(fileName, format, mayBeLarge(openFile));
  if (destination) openFile.exportJob.value = new ExportJob(format, hasDecimalComma, destination, planOf);
}

/** A small archive can unpack to a great deal. The sizes of its entries or the count of elements give that away. */
function mayBeLarge({ input, entries, structure }: OpenFile): boolean {
  const read = entries.filter(({ name }) => name === (input.options.entry ?? name));
  const unpacked = read.reduce((sum, { size }) => sum + size, 0);
  return (unpacked || sizeOf(input)) > LARGE_FILE || structure.value.elementCount > MANY_ELEMENTS;
}
