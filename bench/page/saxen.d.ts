/** The part of saxen that the benchmark uses. It ships no types. */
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
