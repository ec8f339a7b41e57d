/** What a finder has learnt from one segment of a split parse, and how the lead's finder takes that in. */
import type { Place } from '../../../common/model/events.ts';
import type { KindCounters } from '../../xml/counters.ts';
import type { RecordFinder } from './record-finder.ts';
import type { Sightings } from './reports/near-misses.ts';

/** `facts` cannot be added to the lead's, which must have them all already. */
export type Findings = { counters: KindCounters; sightings: Sightings; facts: string[] };

/** The first candidate of a parse is looked at more closely, so a segment after it counts on from here. */
const PAST_FIRST = 2;

export function beginFindings(finders: RecordFinder[], hasCandidates: boolean[]): void {
  finders.forEach(({ counters }, kind) => {
    counters.candidates = hasCandidates[kind] ? PAST_FIRST : 0;
    counters.passed = counters.innerMatches = counters.repeatedBytes = 0;
  });
}

/** No fact outlasts a document, since many documents are not split if they have keys. */
export function findingsOf(finder: RecordFinder, isMidway: boolean): Findings {
  return { counters: finder.counters, sightings: finder.nearMisses.sightings, facts: isMidway ? factsOf(finder) : [] };
}

/** `mostRepeated` is what `limits.expansion` allows. */
export function canJoin(finder: RecordFinder, { counters, facts }: Findings, mostRepeated: number): boolean {
  const own = finder.counters;
  const known = new Set(factsOf(finder));
  return (
    (own.candidates > 0 || counters.candidates === 0) &&
    own.repeatedBytes + counters.repeatedBytes <= mostRepeated &&
    facts.every((fact) => known.has(fact))
  );
}

export function joinFindings({ counters: own, nearMisses }: RecordFinder, { counters, sightings }: Findings): void {
  own.candidates += Math.max(0, counters.candidates - PAST_FIRST);
  own.passed += counters.passed;
  own.innerMatches += counters.innerMatches;
  own.repeatedBytes += counters.repeatedBytes;
  nearMisses.add(sightings);
}

/** What keys have added to offsets, and what records were told of their context, by which late context is noticed. */
function factsOf({ counters, walker }: RecordFinder): string[] {
  const answers = walker.watched.flatMap(([field, { captures, slot }]) => {
    const answer = captures.answers?.[slot];
    return answer === undefined ? [] : `${[field.id, slot, captures.depth, (answer?.where as Place)?.offset]}`;
  });
  return [`${counters.sharedOffsets}`, ...answers];
}
