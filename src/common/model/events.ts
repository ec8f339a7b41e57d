/** The events that a reader delivers. All are plain data that survive `structuredClone` and `JSON.stringify`. */

/** Where something begins in the document. */
export type Place = {
  /** From 1. */
  line: number;
  /** From 1, in code points. */
  column: number;
  /** Bytes into the unpacked document, its byte-order mark included. Other encodings count as if they were UTF-8. */
  offset: number;
};

/** Prefix to URI, for the namespaces declared in scope. `''` is the default namespace. */
export type Namespaces = Readonly<Record<string, string>>;

/** The XML declaration. */
export type Declaration = { version: string; encoding: string | null; standalone: boolean | null };

export type XmlStartEvent = Partial<Place> & {
  type: 'start';
  name: string;
  /** In document order, then the DTD's defaults. */
  attributes: Record<string, string>;
  /** With `namespaces`: the element's namespace, or `''` for none. */
  uri?: string;
  /** With `namespaces`: the name without its prefix. */
  localName?: string;
  /** With `namespaces`: frozen, and shared between events while nothing changes. */
  namespaces?: Namespaces;
};

export type XmlEndEvent = Partial<Place> & { type: 'end'; name: string; uri?: string; localName?: string };

export type XmlTextEvent = Partial<Place> & {
  type: 'text';
  text: string;
  /** With `splitText`: set on every piece of a text but the last. */
  more?: true;
};

export type XmlCdataEvent = Partial<Place> & { type: 'cdata'; text: string; more?: true };

export type XmlCommentEvent = Partial<Place> & { type: 'comment'; text: string };

export type XmlInstructionEvent = Partial<Place> & { type: 'instruction'; target: string; data: string };

export type XmlDoctypeEvent = Partial<Place> & {
  type: 'doctype';
  name: string;
  publicId: string | null;
  systemId: string | null;
  internalSubset: string | null;
};

/** The events that arrive only when the `include` option names them. */
export type XmlIncludedEvent = XmlCdataEvent | XmlCommentEvent | XmlInstructionEvent | XmlDoctypeEvent;

export type XmlEvent = XmlStartEvent | XmlEndEvent | XmlTextEvent | XmlIncludedEvent;
