/** The keys at one path, each with its values: `<tag k="a" v="1"/>`, or `<key>a</key>` and the element after it. */
import { shorten } from '../../../common/model/errors.ts';
import { applyWhitespace } from '../../../common/text/whitespace.ts';
import { LONGEST_NAME, MOST_KEYS_OF_A_PATH } from './bounds.ts';
import { type Opened, Presence } from './presence.ts';
import { Values } from './values.ts';

export type Key = {
  pairs: Presence;
  values: Values;
  /** Where the value is the next element: the local names that it has had, and whether it ever had children. */
  tags: Set<string>;
  hasMarkup: boolean;
};

/** How many more keys the whole survey may list. */
export type KeyBudget = { keys: number };

export class Keys {
  readonly byText: Map<string, Key> = new Map();
  /** Some key is an element's text with whitespace that a test has to look past. */
  isPadded: boolean = false;
  /** Some key was left out for lack of room. */
  isFull: boolean = false;

  /** Counts a pair. Gives `null` if its key is not listed. */
  note(raw: string, isAttribute: boolean, element: Opened, budget: KeyBudget): Key | null {
    let key = this.byText.get(raw);
    if (key === undefined) {
      const text = isAttribute ? raw : applyWhitespace(raw, 'collapse');
      this.isPadded ||= text !== raw;
      key = this.byText.get(text) ?? this.add(text, budget);
    }
    key?.pairs.note(element);
    return key ?? null;
  }

  private add(text: string, budget: KeyBudget): Key | undefined {
    // A path has no way to write both quotes.
    if (text === '' || text.length > LONGEST_NAME || (text.includes('"') && text.includes("'"))) return undefined;
    this.isFull ||= this.byText.size === MOST_KEYS_OF_A_PATH || budget.keys === 0;
    if (this.isFull) return undefined;
    budget.keys--;
    const key: Key = { pairs: new Presence(), values: new Values(), tags: new Set(), hasMarkup: false };
    this.byText.set(shorten(text, LONGEST_NAME), key);
    return key;
  }
}
