/** The parts of easysax and saxen that the benchmark uses. They ship no types. */
declare module 'easysax' {
  export default class EasySax {
    /** A tag without attributes gives a boolean for them. */
    on(event: 'startNode', listener: (name: string, attributes: () => Record<string, string> | boolean) => void): void;
    on(event: 'endNode' | 'textNode' | 'cdata', listener: (text: string) => void): void;
    write(text: string): void;
    end(): void;
  }
}

declare module 'saxen' {
  type Decode = (text: string) => string;

  export class Parser {
    on(
      event: 'openTag',
      listener: (name: string, attributes: () => Record<string, string>, decode: Decode) => void,
    ): void;
    on(event: 'closeTag' | 'text' | 'cdata', listener: (text: string, decode: Decode) => void): void;
    write(text: string): void;
    end(): void;
  }
}
