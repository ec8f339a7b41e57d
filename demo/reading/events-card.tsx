/** The file's first events, and the count of them all. */
import type { JSX } from 'preact';
import { Card } from '../common/card.tsx';
import { EventList } from '../common/event-list.tsx';
import { countOf, formatDuration } from '../common/format.ts';
import { Scroller } from '../common/scroller.tsx';
import type { OpenFile } from '../open/open-file.ts';
import type { EventSurvey } from './event-survey.ts';
import { ToggleButton } from './toggle-button.tsx';

export function EventsCard({ openFile: { events } }: { openFile: OpenFile }): JSX.Element {
  return (
    <Card title="First events" class="events" beside={<EventCount survey={events} />}>
      <Scroller label="The first events" class="source">
        <EventList events={events.first.value} />
      </Scroller>
    </Card>
  );
}

function EventCount({ survey }: { survey: EventSurvey }): JSX.Element {
  const pass = survey.counting.value;
  const state = pass?.state.value;
  const ending = state === 'done' && pass ? `in ${formatDuration(pass.meter.measurement.value.elapsed)}` : 'so far';
  return (
    <>
      {pass && (
        <span class="note">
          <strong>{countOf(survey.count.value, 'event')}</strong> {state === 'failed' ? 'before the fault' : ending}
        </span>
      )}
      {state !== 'done' && state !== 'failed' && (
        <span class="actions">
          <ToggleButton onClick={() => (pass?.running ? pass.cancel() : survey.countAll())}>
            {pass?.running ? 'Stop counting' : 'Count all events'}
          </ToggleButton>
        </span>
      )}
    </>
  );
}
