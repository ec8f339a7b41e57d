/** The page: pick a file, match its columns to the app's fields, see the bad rows, and import the others. */
import { type Column, type InvalidValue, suggestTables, type Table } from 'xmlfold';
import {
  findRemembered,
  fitsAField,
  forField,
  isSameColumn,
  type Matching,
  readRows,
  recall,
  remember,
} from './matching.ts';
import { type AppField, FIELDS, OPTIONS, saveProducts } from './products.ts';

const PROBLEMS_AT_A_TIME = 200;

const byId = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;
const fileInput: HTMLInputElement = byId('file');
const form: HTMLFormElement = byId('matching');
const tableSelect: HTMLSelectElement = byId('table');
const importButton: HTMLButtonElement = byId('import');
const problemTable: HTMLTableElement = byId('problems');

let file: File;
let tables: Table[] = [];
/** For each of the app's fields, the column that is chosen. */
let chosen: (Column | undefined)[] = [];
let problems: InvalidValue[] = [];
let running: AbortController | undefined;

// Or picking the same file again, after mending it, would not count as a change.
fileInput.addEventListener('click', () => {
  fileInput.value = '';
});
fileInput.addEventListener('change', () => fileInput.files?.[0] && run(open));
tableSelect.addEventListener('change', () => showFields());
byId('more').addEventListener('click', showMoreProblems);
form.addEventListener('submit', (event) => {
  event.preventDefault();
  void run(importRows);
});

/** A new step ends the one before it. */
async function run(step: (signal: AbortSignal) => Promise<void>): Promise<void> {
  running?.abort();
  running = new AbortController();
  const { signal } = running;
  importButton.disabled = true;
  try {
    await step(signal);
  } catch (error) {
    if (!signal.aborted) say((error as Error).message);
  }
}

async function open(signal: AbortSignal): Promise<void> {
  file = fileInput.files?.[0] as File;
  form.hidden = true;
  showProblems([]);
  say('Reading…');
  tables = await suggestTables(file, { signal });
  if (tables.length === 0) return say('This file has no rows.');
  tableSelect.replaceChildren(...tables.map(({ name, count }) => new Option(`${name} (${count})`)));
  tableSelect.selectedIndex = Math.max(0, findRemembered(tables, recall()));
  form.hidden = false;
  showFields();
}

function showFields(): void {
  const offered = tables[tableSelect.selectedIndex].columns.filter(fitsAField);
  const remembered = recall();
  const stored = findRemembered(tables, remembered) === tableSelect.selectedIndex ? remembered?.columns : undefined;
  chosen = [];
  byId('fields').replaceChildren(...FIELDS.map((appField) => fieldRow(appField, offered, stored)));
  void run(check);
}

/** A field that `stored` lacks was left without a column, and stays so. */
function fieldRow(appField: AppField, offered: Column[], stored: Column[] | undefined): HTMLTableRowElement {
  const before = stored?.find(({ name }) => name === appField.name);
  const select = document.createElement('select');
  const samples = document.createElement('span');
  const options = document.createElement('span');
  const choose = (): void => {
    const suggested: Column | undefined = offered[select.selectedIndex - 1];
    const column = suggested && forField(suggested, appField, before);
    chosen[FIELDS.indexOf(appField)] = column;
    samples.textContent = column?.samples.join(', ') ?? '';
    options.replaceChildren(...(column ? optionInputs(column) : []));
  };
  select.ariaLabel = appField.name;
  select.append(new Option('None'), ...offered.map(({ name }) => new Option(name)));
  select.selectedIndex =
    1 +
    offered.findIndex((column) => (stored ? before && isSameColumn(before, column) : column.name === appField.name));
  select.addEventListener('change', () => {
    choose();
    void run(check);
  });
  choose();
  return tableRow([appField.isRequired ? `${appField.name} (required)` : appField.name, select, samples, options]);
}

/** One bad value leaves a column without its options, and then a person has to say how the others are written. */
function optionInputs(column: Column): HTMLElement[] {
  return (OPTIONS[column.type] ?? []).map((option) => {
    const input = document.createElement('input');
    input.ariaLabel = `${column.name} ${option}`;
    input.value = String(column.options[option] ?? '');
    input.addEventListener('input', () => {
      column.options = { ...column.options, [option]: input.value.trim() || undefined };
      void run(check);
    });
    const label = document.createElement('label');
    label.append(`${option} `, input);
    return label;
  });
}

function matching(): Matching {
  const { name, path, options } = tables[tableSelect.selectedIndex];
  return { name, path, options, columns: chosen.filter((column) => column !== undefined) };
}

async function check(signal: AbortSignal): Promise<void> {
  showProblems([]);
  const missing = FIELDS.filter(({ isRequired }, index) => isRequired && !chosen[index]);
  if (missing.length > 0) return say(`Choose a column for ${missing.map(({ name }) => name).join(', ')}.`);
  say('Checking…');
  const found: InvalidValue[] = [];
  const good = await readRows(file, matching(), {
    signal,
    onInvalid: (value: InvalidValue) => found.push(value),
  }).count();
  say(
    `Rows ready: ${good}. Rows with bad values, which will be left out: ${tables[tableSelect.selectedIndex].count - good}.`,
  );
  showProblems(found);
  importButton.disabled = good === 0;
}

async function importRows(signal: AbortSignal): Promise<void> {
  let count = 0;
  // A change of mind must not leave half of the rows imported.
  form.inert = fileInput.disabled = true;
  try {
    remember(matching());
    for await (const products of readRows(file, matching(), { signal, onInvalid: () => {} }).batches()) {
      await saveProducts(products);
      count += products.length;
      say(`Importing… ${count}`);
    }
    say(`Rows imported: ${count}.`);
  } catch (error) {
    say(`The import stopped. Rows imported: ${count}. ${(error as Error).message}`);
  } finally {
    form.inert = fileInput.disabled = false;
  }
}

function showProblems(found: InvalidValue[]): void {
  problems = found;
  problemTable.hidden = found.length === 0;
  problemTable.tBodies[0].replaceChildren();
  showMoreProblems();
}

function showMoreProblems(): void {
  const [body] = problemTable.tBodies;
  for (const { line, key, text } of problems.slice(body.rows.length, body.rows.length + PROBLEMS_AT_A_TIME)) {
    const expected = FIELDS.find(({ name }) => name === key)?.expected;
    body.append(tableRow([String(line), key, text.slice(0, 200), text.trim() ? `Not ${expected}` : 'Missing']));
  }
  byId('more').hidden = body.rows.length === problems.length;
}

/** `append` takes a string as text, so nothing from the file becomes markup. */
function tableRow(cells: readonly (string | Node)[]): HTMLTableRowElement {
  const row = document.createElement('tr');
  for (const cell of cells) row.insertCell().append(cell);
  return row;
}

function say(message: string): void {
  byId('status').textContent = message;
}
