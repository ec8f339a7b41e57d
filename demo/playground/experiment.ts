/** Runs what the playground is set to, and writes the call that does the same. */
import { type ParseOptions, parse, type XmlEvent, type XmlWarning } from 'xmlfold';
import { toLiteral } from '../common/literal.ts';
import { parseCall } from '../records/snippet.ts';

export type View = 'events' | 'records' | 'tree';

export type Experiment = { xml: string; view: View; path: string; options: ParseOptions };

/** After a fault, the output is what came before it. */
export type Result = ({ view: 'events'; output: XmlEvent[] } | { view: 'records' | 'tree'; output: unknown }) & {
  error: Error | null;
  warnings: readonly XmlWarning[];
};

export async function runExperiment({ xml, view, path, options }: Experiment, signal: AbortSignal): Promise<Result> {
  const reader = parse(xml, { ...options, signal });
  let output: unknown;
  let error: Error | null = null;
  try {
    output = await (view === 'tree' ? reader.tree() : (view === 'events' ? reader : reader.records(path)).toArray());
  } catch (thrown) {
    error = thrown as Error;
    output = (thrown as { partial?: unknown }).partial ?? (view === 'tree' ? null : []);
  }
  return { view, output, error, warnings: reader.warnings } as Result;
}

export function callFor({ view, path, options }: Experiment): string {
  const methods = { events: 'toArray()', records: `records(${toLiteral(path)}).toArray()`, tree: 'tree()' };
  return `await ${parseCall('xml', options)}.${methods[view]}`;
}
