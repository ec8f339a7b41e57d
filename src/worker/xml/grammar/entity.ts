/** A declared entity, which a cursor can be opened on. */

export type Entity = {
  /** As it is referred to: `&name;` or `%name;`. */
  reference: string;
  /** An internal entity's replacement text. */
  text: Uint8Array | null;
  /** An external entity's id as written, and its path from the document. */
  systemId: string | null;
  path: string;
  isUnparsed: boolean;
  /** Declared in the external subset or in a parameter entity, which a standalone document may not rely on. */
  isDeclaredOutside: boolean;
  isOpen: boolean;
};
