/** Reads the benchmark's command line. */
import { statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { corpusShapes } from './inputs/corpus.ts';
import { generatedShapes } from './inputs/generated.ts';
import type { Shape } from './inputs/shape.ts';
import { JOBS, PARTS, STREAMING_PEERS, TREE_PEERS, USUAL_PARTS } from './jobs.ts';
import { NATIVE_PEERS } from './lab/natives.ts';

export type Options = {
  /** The shapes that were named, or else those of the usual ones that are at hand. */
  shapesFor(usual: string[]): Shape[];
  parts: string[];
  /** In place of each part's own. */
  jobs: string[] | null;
  peers: string[];
  megabytes: number;
  runs: number;
  build: string | null;
  results: string | null;
  warm: boolean;
  threads: boolean;
  profile: boolean;
  write: boolean;
};

const SHAPES: Shape[] = [...generatedShapes, ...corpusShapes];
const SHAPE_NAMES: string[] = SHAPES.map((shape) => shape.name);
const PEERS: string[] = [...STREAMING_PEERS, ...TREE_PEERS, ...NATIVE_PEERS];

const USAGE = `Usage: npm run bench -- [options] [UTF-8 XML files]

  --parts a,b     Of: ${PARTS.join(' ')}
                  By default all but workers, or only main if shapes, jobs or files are named
  --shapes a,b    Of: ${SHAPE_NAMES.join(' ')}
  --jobs a,b      Of: ${JOBS.join(' ')}
  --peers a,b     Of: ${PEERS.join(' ')}; or none
  --megabytes n   The size of each file (default 100)
  --runs n        Runs to take the median of (default 3)
  --build folder  Measure this build of the package, not a fresh one
  --warm          Time each tab's second parse
  --threads       Print each run's processor time by thread (Linux)
  --profile       Print the costliest functions of both threads, for each chosen job and shape
  --write         Put the results of a whole run into docs/performance.md, the chart and the README
  --results file  Take the figures that an earlier --write saved, and measure nothing`;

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
    options: {
      ...{
        parts: text,
        shapes: text,
        jobs: text,
        peers: text,
        megabytes: text,
        runs: text,
        build: text,
        results: text,
      },
      ...{ warm: flag, threads: flag, profile: flag, write: flag, help: flag },
    },
  });
  if (values.help) {
    console.log(USAGE);
    process.exit(0);
  }
  const { warm, threads, profile, write } = values;
  const runs = Number(values.runs ?? 3);
  if (!Number.isInteger(runs) || runs < 1) throw new Error('--runs takes a whole number above 0.');
  const megabytes = Number(values.megabytes ?? 100);
  if (!(megabytes > 0)) throw new Error('--megabytes takes a number above 0.');
  const named = [...shapesCalled(choose(values.shapes, SHAPE_NAMES) ?? []), ...positionals.map(ownFile)];
  const isNarrowed = named.length > 0 || values.jobs !== undefined;
  if (write && (isNarrowed || values.parts || values.peers || values.megabytes || warm || threads || profile)) {
    throw new Error('--write publishes a whole run, so it goes only with --runs, --build and --results.');
  }
  return {
    shapesFor: (usual: string[]): Shape[] => (named.length > 0 ? named : shapesCalled(usual)),
    parts: choose(values.parts, PARTS) ?? (isNarrowed ? ['main'] : USUAL_PARTS),
    jobs: choose(values.jobs, JOBS) ?? null,
    peers: values.peers === 'none' ? [] : (choose(values.peers, PEERS) ?? PEERS),
    build: values.build === undefined ? null : fromCaller(values.build),
    results: values.results === undefined ? null : fromCaller(values.results),
    ...{ megabytes, runs, warm, threads, profile, write },
  };
}

function shapesCalled(names: string[]): Shape[] {
  return SHAPES.filter((shape) => names.includes(shape.name));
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
  return { name: basename(path), record: null, file: (): string => path };
}

/** npm runs scripts in the project's folder, wherever it was called. */
function fromCaller(path: string): string {
  return resolve(process.env.INIT_CWD ?? '.', path);
}
