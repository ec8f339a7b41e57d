/**
 * Spells out a query, since an index serves only the one that it was made with. The text is part of a stored format. So it
 * is made of what the caller wrote, in the API's own words, and not of what that is compiled to.
 */
import { DEFAULT_LIMITS, type Limits, type Settings } from '../../common/model/settings.ts';
import type { Seek } from '../../common/wire/row-index.ts';
import { tagOf } from '../platform/platform-types.ts';
import type { FeedOptions } from './record-options.ts';

/** Each of `kinds` has a `path`, and whatever else decides its rows and their context. */
export function toSeek({ skip = 0, index }: FeedOptions, settings: Settings, kinds: object[]): Seek {
  const { limits, entities } = settings;
  // Only the worker has the contents of `external`, and `splitText` is for events.
  const options = { ...settings, entities: [...entities].sort(), limits: null, external: null, splitText: null };
  // What is off or a default limit is left out, so that a later release can add an option.
  const isSet = ([name, value]: [string, unknown]): boolean =>
    value !== DEFAULT_LIMITS[name as keyof Limits] && !/^(null|false|""|\[])$/.test(spell(value));
  const query = spell(
    [options, limits, ...kinds].map((each) => Object.fromEntries(Object.entries(each).filter(isSet))),
  );
  // As a text the index can be posted, even if it is the proxy of a reactive framework.
  return { skip, index: JSON.stringify(index ?? undefined), query };
}

/** JSON in which the order of keys makes no difference, and which tells apart patterns and the infinities. */
export function spell(whole: unknown): string {
  return JSON.stringify(whole, (_, value) => {
    if (tagOf(value) === 'RegExp' || typeof value === 'number') return [`${value}`];
    if (tagOf(value) !== 'Object') return value;
    return Object.keys(value)
      .sort()
      .flatMap((key) => (value[key] === undefined ? [] : [[key, value[key]]]));
  });
}
