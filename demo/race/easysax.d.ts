/** The part of easysax that the race uses. It ships no types. */
declare module 'easysax' {
  export default class EasySax {
    on(event: 'startNode', listener: (name: string, attributes: () => unknown) => void): void;
    on(event: 'error', listener: (message: string) => void): void;
    write(text: string): void;
    end(): void;
  }
}
