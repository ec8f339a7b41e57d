/** Events as the objects that they are, one to a line. */
import type { JSX } from 'preact';
import type { XmlEvent } from 'xmlfold/full';
import { shorten } from './format.ts';
import { Highlighted } from './highlighted.tsx';
import { toLiteral } from './literal.ts';

const LONGEST_STRING: number = 200;
const LONGEST_LINE: number = 400;

export function EventList({ events }: { events: readonly XmlEvent[] }): JSX.Element {
  return (
    <ol class="event-list">
      {events.map((event, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: An event has no identity but its position.
        <li key={index}>
          <Highlighted code={shorten(toLiteral(event, LONGEST_STRING), LONGEST_LINE)} />
        </li>
      ))}
    </ol>
  );
}
