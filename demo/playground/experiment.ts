/** Runs what the playground is set to, and writes the call that does the same. */
import { type ParseOptions, parse, type XmlEvent, type XmlWarning } from 'xmlfold/full';
import { toLiteral } from '../common/literal.ts';
import { parseCall } from '../records/snippet.ts';
import { guessRecordPath } from './record-path.ts';

export type View = 'events' | 'records' | 'tree';

/** `path` is `null` until a person types one. */
export type Experiment = { xml: string; view: View; path: string | null; options: ParseOptions };

/** After a fault, the output is what came before it. */
export type Result = ({ view: 'events'; output: XmlEvent[] } | { view: 'records' | 'tree'; output: unknown }) & {
  /** The record path that was used. */
  path: string;
  error: Error | null;
  warnings: readonly XmlWarning[];
};

export async function runExperiment(experiment: Experiment, signal: AbortSignal): Promise<Result> {
  const { xml, view, options } = experiment;
  const path = experiment.path ?? (view === 'records' ? await guessRecordPath(xml, { ...options, signal }) : '');
  const reader = parse(xml, { ...options, signal });
  let output: unknown;
  let error: Error | null = null;
  try {
    output = await (view === 'tree' ? reader.tree() : (view === 'events' ? reader : reader.records(path)).toArray());
  } catch (thrown) {
    error = thrown as Error;
    output = (thrown as { partial?: unknown }).partial ?? (view === 'tree' ? null : []);
  }
  return { view, output, path, error, warnings: reader.warnings } as Result;
}

export function callFor({ view, options }: Experiment, path: string): string {
  const methods = { events: 'toArray()', records: `records(${toLiteral(path)}).toArray()`, tree: 'tree()' };
  return `await ${parseCall('xml', options)}.${methods[view]}`;
}
