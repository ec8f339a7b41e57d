/** XML on one side, and what it parses to on the other, at every keystroke. */
import type { JSX, TargetedEvent } from 'preact';
import { useCallback, useEffect, useMemo, useState } from 'preact/hooks';
import type { ParseOptions, XmlEvent } from 'xmlfold/full';
import { EventList } from '../common/event-list.tsx';
import { countOf, formatCount } from '../common/format.ts';
import { Highlighted } from '../common/highlighted.tsx';
import { Scroller } from '../common/scroller.tsx';
import { FaultNotice } from '../faults/fault-notice.tsx';
import { RemedyButtons } from '../faults/remedy-buttons.tsx';
import { WarningList } from '../faults/warning-list.tsx';
import { abridgedJson } from './abridged-json.ts';
import { Editor } from './editor.tsx';
import { callFor, type Experiment, type Result, runExperiment, type View } from './experiment.ts';
import { OptionControls } from './option-controls.tsx';

const OPENING: Experiment = {
  xml: `<?xml version="1.1" encoding="UTF-8"?>
<doc>
  <Element Attribute="Value">Text</Element>
</doc>
`,
  view: 'events',
  path: null,
  options: {},
};

const VIEW_LABELS: Record<View, string> = { events: 'Events', records: 'Records', tree: 'Tree' };
const MOST_EVENTS: number = 200;

export function Playground(): JSX.Element {
  const [experiment, setExperiment] = useState(OPENING);
  const change = (changes: Partial<Experiment>): void => setExperiment((before) => ({ ...before, ...changes }));
  const setXml = useCallback((xml: string) => setExperiment((before) => ({ ...before, xml })), []);
  const result = useResult(experiment);
  const { view, options } = experiment;
  const path = experiment.path ?? result?.path ?? '';
  return (
    <section id="playground" class="stack" aria-labelledby="playground-title">
      <div class="section-head">
        <h2 id="playground-title">Playground</h2>
        <p>Type some XML and see what your code would get. Break it, too: the errors say how to get past them.</p>
      </div>
      <div class={result?.error ? 'card playground failed' : 'card playground'}>
        <OptionControls options={options} onChange={(options: ParseOptions) => change({ options })} />
        <Editor initialValue={OPENING.xml} onChange={setXml} />
        <div class="outcome">
          <div class="controls">
            <ViewChoice view={view} onChange={(view: View) => change({ view })} />
            {view === 'records' && (
              <input
                type="text"
                aria-label="Record path"
                placeholder="Record path"
                autocapitalize="off"
                spellcheck={false}
                value={path}
                onBlur={() => experiment.path === '' && change({ path: null })}
                onInput={(event: TargetedEvent<HTMLInputElement>) => change({ path: event.currentTarget.value })}
              />
            )}
            <span class="note">{result && summaryOf(result)}</span>
          </div>
          {result?.error && (
            <FaultNotice title="The parse failed" error={result.error} isVerbatim>
              <RemedyButtons
                error={result.error}
                options={options}
                onApply={(options: ParseOptions) => change({ options })}
              />
            </FaultNotice>
          )}
          <WarningList label="Playground warnings" isVerbatim warnings={{ value: result?.warnings ?? [] }} />
          <Scroller label="Playground output" class="source">
            {result && <Output result={result} />}
          </Scroller>
        </div>
        <p class="card-foot call">
          <Highlighted code={callFor(experiment, path)} />
        </p>
      </div>
    </section>
  );
}

function useResult(experiment: Experiment): Result | null {
  const [result, setResult] = useState<Result | null>(null);
  useEffect(() => {
    const outdated = new AbortController();
    void runExperiment(experiment, outdated.signal).then((next) => outdated.signal.aborted || setResult(next));
    return (): void => outdated.abort();
  }, [experiment]);
  return result;
}

function ViewChoice({ view, onChange }: { view: View; onChange: (view: View) => void }): JSX.Element {
  return (
    <fieldset class="segments" aria-label="Output">
      {(Object.keys(VIEW_LABELS) as View[]).map((each) => (
        <label key={each}>
          <input type="radio" name="view" checked={each === view} onChange={() => onChange(each)} />
          {VIEW_LABELS[each]}
        </label>
      ))}
    </fieldset>
  );
}

function Output({ result }: { result: Result }): JSX.Element {
  const json = useMemo(() => (result.view === 'events' ? null : abridgedJson(result.output)), [result]);
  if (!json) return <EventList events={(result.output as XmlEvent[]).slice(0, MOST_EVENTS)} />;
  return (
    <>
      {!json.isWhole && <p class="note">This is too long or too deep to show whole. What is left out is marked …</p>}
      <pre>
        <Highlighted code={json.text} />
      </pre>
    </>
  );
}

function summaryOf({ view, output, error }: Result): string {
  if (!Array.isArray(output)) return error && output ? 'The tree before the fault' : '';
  const count = countOf(output.length, view === 'records' ? 'record' : 'event') + (error ? ' before the fault' : '');
  const isCut = view === 'events' && output.length > MOST_EVENTS;
  return isCut ? `${count}, of which ${formatCount(MOST_EVENTS)} are shown` : count;
}
