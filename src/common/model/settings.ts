/** The options of a parse once they are checked and their defaults filled in, as the worker receives them. */

export type Whitespace = 'trim-start' | 'drop-blank' | 'trim' | 'collapse' | 'keep';
export type Include = 'cdata' | 'comment' | 'instruction' | 'doctype';
export type Structure = 'document' | 'sequence' | 'slice';
export type Mode = 'strict' | 'tolerant' | 'recover';

/** Bounds on what a document may ask of the parser. Passing one is a `limit` error, in every mode. */
export type Limits = {
  /** Open elements, and nested entities. Default 2,048. */
  depth: number;
  /** Attributes of one element. Default 65,536. */
  attributes: number;
  /** Prefixes in scope at once. Default 1,024. */
  namespaces: number;
  /** Bytes of one name. Default 65,536. */
  nameBytes: number;
  /** Bytes of one tag, text, comment, DTD or record. Default 256 MiB. */
  tokenBytes: number;
  /** Bytes produced by entities and attribute defaults per input byte, once past 8 MiB. Default 100. */
  expansion: number;
  /** Bytes of the unpacked document. No limit by default. */
  inputBytes: number;
};

export const DEFAULT_LIMITS: Limits = {
  depth: 2048,
  attributes: 65_536,
  namespaces: 1024,
  nameBytes: 65_536,
  tokenBytes: 268_435_456,
  expansion: 100,
  inputBytes: Infinity,
};

export type Settings = {
  /** `null` when the caller gave none: the default depends on the task. See `settingsForTask`. */
  whitespace: Whitespace | null;
  include: readonly Include[];
  /** Already true if `prefixes` has any. */
  namespaces: boolean;
  prefixes: Readonly<Record<string, string>>;
  variables: Readonly<Record<string, string | number>>;
  arrays: readonly string[];
  positions: boolean;
  /** `Infinity` when off. It applies to events only. */
  splitText: number;
  structure: Structure;
  mode: Mode;
  lookAhead: boolean;
  encoding: string | null;
  fallbackEncoding: string | null;
  entry: string | RegExp | null;
  entries: boolean | RegExp;
  entities: ReadonlyMap<string, string>;
  external: ReadonlyMap<string, string | Uint8Array | Blob>;
  limits: Limits;
};

/** The settings that one task runs with: events trim by default, and only events arrive in pieces. */
export type TaskSettings = Settings & { whitespace: Whitespace };

export function settingsForTask(settings: Settings, deliversEvents: boolean): TaskSettings {
  return {
    ...settings,
    whitespace: settings.whitespace ?? (deliversEvents ? 'trim-start' : 'keep'),
    splitText: deliversEvents ? settings.splitText : Infinity,
  };
}
