/** What is known of the values at one place: an attribute, an element's text, or the values of one key. */
import { shorten } from '../../../common/model/errors.ts';
import { applyWhitespace, isSpace } from '../../../common/text/whitespace.ts';
import { TypeEvidence } from '../types/type-evidence.ts';
import { type Opened, Presence } from './presence.ts';

export const MOST_SAMPLES = 3;
export const LONGEST_SAMPLE = 80;
/** Hashes and keys are shorter, and pictures longer. No number or date is this long. */
export const LONG_VALUE = 1000;

const BASE64: RegExp = /^(?:data:[^,]*;base64,|[A-Za-z\d+/]{60})[A-Za-z\d+/=\s]*$/;
/** Where the values are all the same, the search for further samples ends after this many. */
const MOST_TRIES = 200;

export class Values {
  /** Of those that are not blank. */
  readonly presence: Presence = new Presence();
  readonly evidence: TypeEvidence = new TypeEvidence();
  readonly samples: string[] = [];
  characters: number = 0;
  hasLongBase64: boolean = false;
  hasLongText: boolean = false;
  triesLeft: number = MOST_TRIES;

  /** `raw` may be only the start of a value of `length` units. Returns whether it has anything but whitespace. */
  add(raw: string, length: number, element: Opened): boolean {
    if (length === 0) return false;
    const isPadded = isSpace(raw.charCodeAt(0)) || isSpace(raw.charCodeAt(raw.length - 1));
    const text = isPadded ? applyWhitespace(raw, 'trim') : raw;
    if (text === '') return false;
    this.presence.note(element);
    this.characters += length;
    if (this.triesLeft > 0) this.sample(text);
    if (text.length < LONG_VALUE && raw.length === length) this.evidence.add(text);
    else this.addLong(text);
    return true;
  }

  /** For an element with children, whose text begins with `start`. */
  addMixed(start: string, length: number, element: Opened): void {
    this.presence.note(element);
    this.characters += length;
    this.evidence.ruleOutAll();
    if (this.triesLeft > 0) this.sample(applyWhitespace(start, 'collapse'));
  }

  private sample(text: string): void {
    const sample = shorten(text, LONGEST_SAMPLE);
    if (sample && !this.samples.includes(sample)) this.samples.push(sample);
    this.triesLeft = this.samples.length < MOST_SAMPLES ? this.triesLeft - 1 : 0;
  }

  private addLong(text: string): void {
    this.evidence.ruleOutAll();
    if (this.hasLongText) return;
    if (BASE64.test(text.slice(0, LONG_VALUE))) this.hasLongBase64 = true;
    else this.hasLongText = true;
  }
}
