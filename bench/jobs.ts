/** What the benchmark measures, on which files and against whom. A whole run has to fit into half an hour. */

import type { Input } from './inputs/shape.ts';
import { zipOfTracks } from './inputs/zip-of-tracks.ts';
import { NATIVE_PEERS } from './lab/natives.ts';
import { CHANGES } from './page/changes.ts';
import type { ArchiveForm, Form } from './page/contender.ts';

/** A heat is the contenders that take turns on one file. */
export type Heat = {
  name: string;
  form: Form;
  /** xmlfold's jobs, and the yardsticks `reading` and `empty-worker`. */
  contenders: string[];
  /** Of streaming peers, only the fastest on each file runs. Tree peers and native ones all do. */
  peers: string[];
  /** The shapes that it takes unless some are named. */
  usualShapes: string[];
  /** By default, the size that the command line gives. */
  megabytes?: number;
};

export const STREAMING_PEERS: string[] = ['easysax', 'saxes', 'saxen', 'htmlparser2', 'sax', 'sax-wasm'];
export const TREE_PEERS: string[] = ['DOMParser', 'fast-xml-parser', 'txml'];
export const OTHER_FORMS: Form[] = ['gzip', 'utf-16', 'windows-1252'];
/** These read records, and so need a query. */
export const RECORD_JOBS: string[] = ['rows', 'csv', 'jsonl', 'shapeless', 'portable-csv'];
/** These read a file of their own, whatever the shape. */
export const OWN_INPUTS: Record<string, (() => Input) | undefined> = { zip: zipOfTracks };
/** One shape each of attributes, of small elements and of text. */
export const FEW_SHAPES: string[] = ['map', 'bank', 'wiki'];

const MAIN_SHAPES: string[] = [
  ...['health', 'bank', 'shop', 'mercury'],
  ...['openstreetmap', 'wikipedia', 'stackexchange', 'tv', 'dictionary', 'article', 'japanese', 'score'],
];

export const HEATS: Heat[] = [
  {
    name: 'main',
    form: 'utf-8',
    contenders: ['events', 'rows', 'csv', 'jsonl', 'shapeless'],
    peers: [...STREAMING_PEERS, ...NATIVE_PEERS],
    usualShapes: MAIN_SHAPES,
  },
  { name: 'changes', form: 'utf-8', contenders: Object.keys(CHANGES), peers: ['easysax'], usualShapes: ['track'] },
  {
    name: 'options',
    form: 'utf-8',
    contenders: ['events', 'keep', 'namespaces', 'positions', 'portable', 'outline', 'reading'],
    peers: [],
    usualShapes: FEW_SHAPES,
  },
  { name: 'names', form: 'utf-8', contenders: ['csv', 'portable-csv'], peers: [], usualShapes: ['wide'], megabytes: 2 },
  {
    name: 'consumers',
    form: 'utf-8',
    contenders: ['events', 'loop', 'stream'],
    peers: [],
    usualShapes: ['map'],
    megabytes: 10,
  },
  ...OTHER_FORMS.map((form) => ({
    name: form,
    form,
    contenders: ['events'],
    // sax-wasm reads only UTF-8 bytes.
    peers: STREAMING_PEERS.filter((peer) => peer !== 'sax-wasm'),
    usualShapes: ['shop'],
  })),
  ...(['bzip2', 'xz', 'zstd', 'Deflate64', 'tar', 'zip of many'] satisfies ArchiveForm[]).map((form) => ({
    name: 'archives',
    form,
    contenders: ['full'],
    peers: [],
    usualShapes: ['shop'],
    // Packing more would take minutes.
    megabytes: form === 'zip of many' ? 0.004 : 30,
  })),
  { name: 'suggest', form: 'utf-8', contenders: ['csv', 'suggest', 'first-table'], peers: [], usualShapes: FEW_SHAPES },
  { name: 'tree', form: 'utf-8', contenders: ['tree'], peers: TREE_PEERS, usualShapes: ['shop'], megabytes: 20 },
  ...[0.01, 0.1, 1, 10].map(
    (megabytes, index): Heat => ({
      name: 'sizes',
      form: 'utf-8',
      contenders: ['events', 'rows', 'prepared', ...(index === 0 ? ['empty-worker'] : [])],
      peers: STREAMING_PEERS,
      usualShapes: ['shop'],
      megabytes,
    }),
  ),
];

/** In Firefox. */
export const FIREFOX_HEAT: Heat = {
  name: 'firefox',
  form: 'utf-8',
  contenders: ['events', 'rows', 'csv'],
  peers: ['easysax'],
  usualShapes: FEW_SHAPES,
};

export const PARTS: string[] = [
  ...new Set(HEATS.map(({ name }) => name)),
  'firefox',
  'tasks',
  'scale',
  'seeking',
  'workers',
];
export const JOBS: string[] = [...new Set(HEATS.flatMap(({ contenders }) => contenders))];
