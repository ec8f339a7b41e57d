/** Cuts a path into tokens, between which whitespace may stand, and makes the errors that point into it. */
import { shorten, XmlError } from '../../common/model/errors.ts';

const MAX_PATH_LENGTH = 65_536;

const TOKEN: RegExp =
  /\/\/|\.\.|[!<>]=|"[^"]*"|'[^']*'|-?(?:\d+(?:\.\d*)?|\.\d+)|(?:following-sibling|ancestor)\s*::|\*(?::[^\s!-,/:-@[-^|]+)?|\$?[^\s!-/:-@[-^|][^\s!-,/;-@[-^|]*|[^ \t\r\n]/gu;

/** What to write instead of the parts of XPath, and of other languages, that people try. */
const INSTEAD: [RegExp, string][] = [
  [/^(child|self|attribute|parent|descendant)\b.*::/, 'Write axes in short: a, ., @a, .. and .//a.'],
  [/^ancestor\s*::/, 'A path may go up only at its start.'],
  [/^ancestor.*::/, 'For ancestor-or-self::a/b, write ancestor::a/b|b.'],
  [/^preceding.*::/, 'Go forward with following-sibling::, or up with ../.'],
  [/^\.\./, 'A path may go up only at its start. For a/b/.., write a[b].'],
  [/^\(/, 'For (a|b)/c, write a/c|b/c.'],
  [/^(=|&|\|)/, 'The operators are =, !=, <, <=, >, >=, and, or and not().'],
  [/^(local-)?name\s*\(/, 'Match a name under any prefix with *:name, and read one with field.name.'],
  [/^[\w-]+\s*\(/, 'In a test, the functions are not, contains, starts-with, normalize-space, position and last.'],
];

export class PathTokens {
  /** Empty at the end. */
  next = '';
  /** Where `next` begins. */
  start = 0;
  readonly text: string;
  private readonly owner: string;

  /** `owner` names the field in a message. */
  constructor(text: string, owner: string) {
    this.text = text;
    this.owner = owner && ` of ${owner}`;
    if (text.length > MAX_PATH_LENGTH) {
      const problem = `The path '${shorten(text)}'${this.owner} is longer than the limit of 65,536 characters.`;
      throw new XmlError('invalid-path', `${problem} Put long values in variables.`);
    }
    this.take();
  }

  /** Whether `next` is a name with a parenthesis after it. */
  get isCall(): boolean {
    return /^\s*\(/.test(this.text.slice(this.start + this.next.length));
  }

  take(): string {
    const taken = this.next;
    TOKEN.lastIndex = this.start + taken.length;
    const match = TOKEN.exec(this.text);
    this.next = match?.[0] ?? '';
    this.start = match?.index ?? this.text.length;
    return taken;
  }

  skip(...tokens: string[]): string | null {
    return tokens.includes(this.next) ? this.take() : null;
  }

  consume(token: string): void {
    if (!this.skip(token)) this.expected(`'${token}'`);
  }

  expected(what: string, advice?: string): never {
    const rest = this.text.slice(this.start);
    const instead = advice ?? INSTEAD.find(([form]) => form.test(rest))?.[1] ?? '';
    this.fail(
      this.start,
      `Expected ${what}`,
      `, but found ${this.next ? `'${shorten(this.next)}'` : 'its end'}. ${instead}`,
    );
  }

  /** The error's place is in the path, since no document has been read. It is named between the two parts. */
  fail(at: number, problem: string, rest: string): never {
    const before = this.text.slice(0, at);
    const column = [...before].length + 1;
    const where = `at column ${column} of the path '${shorten(this.text, 200)}'${this.owner}`;
    throw new XmlError('invalid-path', `${problem} ${where}${rest}`.trimEnd(), {
      line: 1,
      column,
      offset: new TextEncoder().encode(before).length,
      excerpt: `${this.text.replace(/\s/g, ' ')}\n${' '.repeat(column - 1)}^`,
    });
  }
}
