import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { field, parse } from 'xmlfold';
import { dataPath, dataRows } from '../../../testing/test-data.ts';

/** Trials for each file. docs/inputs.md gives the figure for a larger number. */
const TRIALS = Number(process.env.XMLFOLD_REPAIR_TRIALS ?? 30);
/** With `lookAhead` a trial reads the whole file, so there are fewer. */
const AHEAD_TRIALS = Number(process.env.XMLFOLD_REPAIR_TRIALS ?? 4);
const LOOK_AHEAD = { mode: 'recover', lookAhead: true } as const;
/** A trial reads the damaged record with up to this many records, and bytes, on each side. */
const NEIGHBOURS = 15;
const NEIGHBOUR_BYTES = 40_000;
const MARKUP = /<!--.*?-->|<!\[CDATA\[.*?\]\]>|<[!?][^>]*>|<(\/?)([^\s/>]+)(?:"[^"]*"|'[^']*'|[^>])*?(\/?)>/gs;

const corpus = dataRows<{ file: string; record: string; records: number; options?: object }>('corpus');

/** The outermost elements of a name, each with its ancestors' start tags and the ranges that a trial may take out. */
function findRecords(text: string, recordName: string) {
  const records = [];
  const open = [];
  let record = null;
  for (const { 0: tag, 1: closes, 2: name, 3: isEmpty, index } of text.matchAll(MARKUP)) {
    if (!name) continue;
    const end = index + tag.length;
    if (!closes && !record && name.split(':').at(-1) === recordName) {
      record = { start: index, ancestors: [...open], removable: [] };
    }
    if (closes) open.pop();
    else if (!isEmpty) open.push({ tag, name });
    if (!record || !(closes || isEmpty)) continue;
    record.removable.push(closes ? [index, end] : [end - 2, end - 1]);
    if (open.length > record.ancestors.length) continue;
    records.push({ ...record, end });
    record = null;
  }
  return records;
}

async function readRecords(source, path, options) {
  const elements = await parse(source, options).elements(path).toArray();
  return elements.map((element) => JSON.stringify(element));
}

/** The archives are left out, since a trial edits the file's text. */
const files = corpus.filter(({ file, records }) => records >= 30 && !/\.(mxl|xlsx)$/.test(file));

describe('with one end tag or one slash taken out of a record', () => {
  if (files.length === 0) test.skip('the corpus is missing');
  const wholeByFile = {};
  test.each(files)('$file keeps every other record', { timeout: 2000 * TRIALS }, async (row) => {
    const text = readFileSync(dataPath('corpus', row.file), 'utf8');
    const records = findRecords(text, row.record.split(/[/:]/).at(-1));
    expect(records.length).toBe(row.records);
    const doctype = /<!DOCTYPE[^>[]*\[.*?\]>/s.exec(text)?.[0] ?? '';
    const random = fc.noBias(fc.nat());
    let whole = 0;
    for (const [which, where] of fc.sample(fc.tuple(random, random), { seed: 15, numRuns: TRIALS })) {
      const index = which % records.length;
      const damaged = records[index];
      const isNear = (other, at) =>
        Math.abs(at - index) <= 1 ||
        (Math.abs(at - index) <= NEIGHBOURS && Math.abs(other.start - damaged.start) < NEIGHBOUR_BYTES);
      const near = records.filter(isNear);
      const [first, last] = [near[0], near.at(-1)];
      const opening = first.ancestors.map(({ tag }) => tag).join('');
      const closing = last.ancestors.reduce((tags, { name }) => `</${name}>${tags}`, '');
      const [from, to] = damaged.removable[where % damaged.removable.length];
      const before = doctype + opening + text.slice(first.start, from);
      const after = text.slice(to, last.end) + closing;
      const expected = await readRecords(before + text.slice(from, to) + after, row.record);
      const actual = await readRecords(before + after, row.record, { mode: 'recover' });
      const position = near.indexOf(damaged);
      const others = (all) => all.filter((_, at) => at !== position);
      expect(others(actual), `without ${text.slice(from, to)} at ${from}`).toEqual(others(expected));
      if (actual[position] === expected[position]) whole++;
    }
    wholeByFile[row.file] = whole;
  });

  test.skipIf(files.length === 0)('the damaged record comes back whole in at least 80% of the trials', () => {
    const whole = Object.values<number>(wholeByFile).reduce((sum, count) => sum + count, 0);
    if (process.env.XMLFOLD_REPAIR_TRIALS) console.log(`${whole} of ${TRIALS * files.length}`, wholeByFile);
    expect(whole / (TRIALS * files.length)).toBeGreaterThanOrEqual(0.8);
  });
});

describe('with lookAhead, and any one end tag taken out of a file of data', () => {
  const ofData = corpus.filter(({ file }) => !/^(article|japanese)|\.(mxl|xlsx|musicxml)$/.test(file));
  if (ofData.length === 0) test.skip('the corpus is missing');
  const totals = { trials: 0, records: 0, outlines: 0 };
  test.each(ofData)('$file', { timeout: 10_000 * AHEAD_TRIALS }, async (row) => {
    const text = readFileSync(dataPath('corpus', row.file), 'utf8');
    const ranges = findRecords(text, row.record.split(/[/:]/).at(-1));
    const read = async (source, options) => {
      const records = await parse(source, options)
        .records(row.record, { xml: field.xml('.') })
        .toArray();
      const { elements } = await parse(source, options).outline();
      return { records: records.map(({ xml }) => xml), paths: elements.map(({ path }) => path).sort() };
    };
    const intact = await read(text, {});
    expect(intact.records.length).toBe(ranges.length);
    // Drawn by tag, nearly every trial would hit a leaf of a record, so every other one is drawn by name.
    const tags = [...text.matchAll(MARKUP)].filter(([, closes]) => closes);
    const lastOfEachName = [...new Map(tags.map((tag) => [tag[2], tag])).values()];
    const numbers = fc.sample(fc.noBias(fc.nat()), { seed: 25, numRuns: AHEAD_TRIALS });
    for (const [trial, number] of numbers.entries()) {
      const pool = trial % 2 ? tags : lastOfEachName;
      const { 0: tag, index } = pool[number % pool.length];
      const actual = await read(text.slice(0, index) + text.slice(index + tag.length), LOOK_AHEAD);
      const holder = ranges.findIndex(({ start, end }) => start < index && index < end);
      const others = ({ records }) => JSON.stringify(records.filter((_, at) => at !== holder));
      const [keepsRecords, keepsPaths] = [others(actual) === others(intact), `${actual.paths}` === `${intact.paths}`];
      totals.trials++;
      totals.records += Number(keepsRecords);
      totals.outlines += Number(keepsPaths);
      if (process.env.XMLFOLD_REPAIR_TRIALS && !(keepsRecords && keepsPaths))
        console.log(row.file, tag, index, { keepsRecords, keepsPaths });
    }
  });

  test.skipIf(ofData.length === 0)('95% of the trials keep every other record, and 90% the outline', () => {
    if (process.env.XMLFOLD_REPAIR_TRIALS) console.log(totals);
    expect(totals.records / totals.trials).toBeGreaterThanOrEqual(0.95);
    expect(totals.outlines / totals.trials).toBeGreaterThanOrEqual(0.9);
  });
});

describe('recover mode changes nothing in the corpus', () => {
  if (corpus.length === 0) test.skip('which is missing');
  test.each(corpus)('$file', { timeout: 60_000 }, async (row) => {
    const bytes = readFileSync(dataPath('corpus', row.file));
    const read = async (options) => {
      const [forRecords, forTree] = [0, 1].map(() => parse(bytes, { ...row.options, ...options }));
      const results = [await forRecords.records(row.record).toArray(), await forTree.tree()];
      return JSON.stringify([results, forRecords.warnings, forTree.warnings]);
    };
    const expected = await read({});
    for (const options of [{ mode: 'recover' }, LOOK_AHEAD]) expect((await read(options)) === expected).toBe(true);
  });
});
