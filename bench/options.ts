/** Reads the benchmark's command line. */
import { statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { corpusShapes } from './inputs/corpus.ts';
import { generatedShapes } from './inputs/generated.ts';
import type { Shape } from './inputs/shape.ts';
import { JOBS, STREAMING_PEERS, TREE_PEERS } from './jobs.ts';

export type Options = {
  shapes: Shape[];
  /** Whether the shapes were named. If not, the slowest jobs take only a few. */
  shapesWereNamed: boolean;
  jobs: string[];
  peers: string[];
  runs: number;
  build: string | null;
  profile: boolean;
  write: boolean;
};

const SHAPES: Shape[] = [...generatedShapes, ...corpusShapes];
const SHAPE_NAMES: string[] = SHAPES.map((shape) => shape.name);
const PEERS: string[] = [...STREAMING_PEERS, ...TREE_PEERS, 'xmlwf'];

const USAGE = `Usage: npm run bench -- [options] [UTF-8 XML files]

  --shapes a,b    Of: ${SHAPE_NAMES.join(' ')}
  --jobs a,b      Of: ${JOBS.join(' ')}
  --peers a,b     Of: ${PEERS.join(' ')}; or none
  --runs n        Runs to take the median of (default 3)
  --build folder  Measure this build of the package, not a fresh one
  --profile       Print the costliest functions of both threads, for each chosen job and shape
  --write         Put the results of a whole run into docs/performance.md and the chart`;

/** Prints the usage and ends the process if the command line is wrong or asks for help. */
export function readOptions(): Options {
  try {
    return parseOptions();
  } catch (error) {
    console.error(`${(error as Error).message}\n\n${USAGE}`);
    process.exit(2);
  }
}

function parseOptions(): Options {
  const text = { type: 'string' } as const;
  const flag = { type: 'boolean', default: false } as const;
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { shapes: text, jobs: text, peers: text, runs: text, build: text, profile: flag, write: flag, help: flag },
  });
  if (values.help) {
    console.log(USAGE);
    process.exit(0);
  }
  const runs = Number(values.runs ?? 3);
  if (!Number.isInteger(runs) || runs < 1) throw new Error('--runs takes a whole number above 0.');
  const shapesWereNamed = values.shapes !== undefined || positionals.length > 0;
  if (values.write && (shapesWereNamed || values.jobs || values.peers || values.profile)) {
    throw new Error('--write publishes a whole run, so it goes only with --runs and --build.');
  }
  const usualShapes = positionals.length > 0 ? [] : values.profile ? ['map'] : SHAPE_NAMES;
  const names = choose(values.shapes, SHAPE_NAMES) ?? usualShapes;
  return {
    shapes: [...SHAPES.filter((shape) => names.includes(shape.name)), ...positionals.map(ownFile)],
    shapesWereNamed,
    jobs: choose(values.jobs, JOBS) ?? (values.profile ? ['events'] : JOBS),
    peers: values.peers === 'none' ? [] : (choose(values.peers, PEERS) ?? PEERS),
    runs,
    build: values.build === undefined ? null : fromCaller(values.build),
    profile: values.profile,
    write: values.write,
  };
}

function choose(list: string | undefined, known: string[]): string[] | undefined {
  const names = list?.split(',');
  const unknown = names?.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`"${unknown}" is not one of: ${known.join(', ')}.`);
  return names;
}

function ownFile(name: string): Shape {
  const path = fromCaller(name);
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) throw new Error(`There is no file ${path}.`);
  return { name: basename(path), query: null, file: (): string => path };
}

/** npm runs scripts in the project's folder, wherever it was called. */
function fromCaller(path: string): string {
  return resolve(process.env.INIT_CWD ?? '.', path);
}
