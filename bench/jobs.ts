/** What the benchmark measures, and against whom. */
import type { Form } from './page/contender.ts';

/** A heat is the contenders that take turns on one file. */
export type Heat = {
  name: string;
  form: Form;
  /** Each job that the heat serves, with the contenders that it needs besides the peers. The first is xmlfold's. */
  jobs: Record<string, string[]>;
  peers: string[];
  /** The shapes that it takes unless some are named. By default, all. */
  usualShapes?: string[];
  /** A heat of whole-document parsers has a size that they all survive. */
  megabytes?: number;
};

export const STREAMING_PEERS: string[] = ['easysax', 'saxes', 'saxen', 'htmlparser2', 'sax', 'sax-wasm'];
export const TREE_PEERS: string[] = ['DOMParser', 'fast-xml-parser', 'txml'];
export const OTHER_FORMS: Form[] = ['gzip', 'utf-16', 'windows-1252'];

export const HEATS: Heat[] = [
  {
    name: 'plain',
    form: 'utf-8',
    jobs: {
      events: ['events', 'reading'],
      records: ['records'],
      outline: ['outline', 'reading'],
      portable: ['portable'],
      namespaces: ['namespaces', 'events'],
      positions: ['positions', 'events'],
    },
    peers: [...STREAMING_PEERS, 'xmlwf'],
  },
  ...OTHER_FORMS.map((form) => ({
    name: form,
    form,
    jobs: { [form]: ['events'] },
    // sax-wasm reads only UTF-8 bytes, and sax is never near the fastest.
    peers: ['saxes', 'saxen', 'htmlparser2'],
    usualShapes: ['bank', 'wiki'],
  })),
  {
    name: 'tree',
    form: 'utf-8',
    jobs: { tree: ['tree'] },
    peers: TREE_PEERS,
    usualShapes: ['map', 'wiki', 'shop'],
    megabytes: 20,
  },
];

export const JOBS: string[] = [...HEATS.flatMap((heat) => Object.keys(heat.jobs)), 'tasks', 'latency', 'scale'];
