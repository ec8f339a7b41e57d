/** What a DTD declares that matters to a processor that does not validate. */
import type { Entity } from '../grammar/entity.ts';

export type AttributeList = {
  /** For each declared attribute, whether its type is other than CDATA. */
  isTokenized: Map<string, boolean>;
  defaults: { name: string; value: Uint8Array }[];
};

export class Dtd {
  readonly generalEntities: Map<string, Entity> = new Map();
  readonly parameterEntities: Map<string, Entity> = new Map();
  /** By element name. */
  readonly attributeLists: Map<string, AttributeList> = new Map();
  /** It has an external subset or refers to a parameter entity, so an undeclared entity is not an error. */
  mayDeclareMore = false;
}
