/** What XML can carry. The writer refuses anything else, rather than write what would parse back differently. */
import { shorten, XmlError, type XmlErrorCode } from '../../common/model/errors.ts';
import { illegalCharacters, referenceOnlyCharacters } from '../../common/text/markup-writer.ts';
import { isName } from '../../common/text/names.ts';
import { showValue } from '../platform/platform-types.ts';

const MAX_KNOWN_NAMES = 1024;

/** `what` names the thing in a message, as in "a comment". */
export class Checks {
  /** The characters that survive only as references. */
  private readonly referenceOnly: RegExp;
  private readonly illegal: RegExp;
  private readonly knownNames: Set<string> = new Set();

  constructor(xml11: boolean) {
    this.illegal = illegalCharacters(xml11);
    this.referenceOnly = referenceOnlyCharacters(xml11);
  }

  name(name: string, what: string): string {
    if (this.knownNames.has(name)) return name;
    if (!isName(this.string(name, what))) refuse('syntax', what, name, 'it is not an XML name');
    if (this.knownNames.size < MAX_KNOWN_NAMES) this.knownNames.add(name);
    return name;
  }

  /** For text that will be escaped. */
  characters(text: string, what: string): string {
    const at = this.string(text, what).search(this.illegal);
    const found = text[at];
    if (found === undefined) return text;
    const reason = illegalCharacters(true).test(found)
      ? `XML does not allow ${unicodeName(found)}`
      : `only XML 1.1 allows ${unicodeName(found)}. Give a declaration whose version is '1.1'`;
    return refuse('invalid-character', what, text, reason);
  }

  /** For text in a place where references mean nothing. */
  literal(text: string, what: string): string {
    const at = this.characters(text, what).search(this.referenceOnly);
    if (at >= 0) refuse('invalid-character', what, text, `${unicodeName(text[at])} cannot be written there`);
    return text;
  }

  private string(value: string, what: string): string {
    if (typeof value === 'string') return value;
    throw new TypeError(`Expected ${what} to be a string, but found ${showValue(value)}.`);
  }
}

export function refuse(code: XmlErrorCode, what: string, text: string, reason: string): never {
  throw new XmlError(code, `Cannot write ${what} ${JSON.stringify(shorten(text))}: ${reason}.`);
}

function unicodeName(character: string): string {
  return `U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
}
