/** The stack of open elements: their tags, where they began, and what they pass down. */
import type { Place } from '../../../common/model/events.ts';
import type { InputWindow } from '../../memory/input-window.ts';
import { type Inherited, NOTHING_INHERITED } from './inherited.ts';
import type { Tag } from './tags.ts';

/** In place of an address that has left the window, and whose place was kept instead. */
const PLACED = -1;

export class OpenElements {
  depth = 0;
  /** The first `depth` are the open ones. */
  readonly tags: Tag[] = [];
  /** Where each began, as of the last `keepPlaces`. */
  readonly places: Place[] = [];
  /** What holds inside the innermost. */
  inherited: Inherited = NOTHING_INHERITED;
  /** For each open entity, how many elements were open at its reference. */
  readonly entityDepths: number[] = [];
  private readonly window: InputWindow;
  /** What holds around each. */
  private readonly outer: Inherited[] = [];
  private readonly addresses: number[] = [];

  constructor(window: InputWindow) {
    this.window = window;
  }

  get innermost(): Tag {
    return this.tags[this.depth - 1];
  }

  push(tag: Tag, at: number, inherited: Inherited): void {
    this.tags[this.depth] = tag;
    this.outer[this.depth] = this.inherited;
    this.addresses[this.depth++] = at;
    this.inherited = inherited;
  }

  pop(): void {
    this.inherited = this.outer[--this.depth];
  }

  /** Takes out `count` elements, from the one with `depth` ancestors inwards. */
  remove(depth: number, count: number): void {
    this.depth -= count;
    if (depth === this.depth) this.inherited = this.outer[depth];
    for (const stack of [this.tags, this.addresses, this.places]) stack.splice(depth, count);
    this.outer.splice(depth + 1, count);
  }

  /** After a repair has ended an element, which may have been opened before an entity that is still open. */
  lowerEntityDepths(): void {
    const { entityDepths, depth } = this;
    for (let index = entityDepths.length - 1; entityDepths[index] > depth; index--) entityDepths[index] = depth;
  }

  /** Where the innermost began. */
  openingPlace(): Place {
    const at = this.addresses[this.depth - 1];
    return at === PLACED ? this.places[this.depth - 1] : this.window.placeOf(at);
  }

  /** Keeps the places that a message may need, before the window moves. */
  keepPlaces(): void {
    let first = this.depth;
    while (first > 0 && this.addresses[first - 1] !== PLACED) first--;
    for (let index = first; index < this.depth; index++) {
      this.places[index] = this.window.placeOf(this.addresses[index]);
      this.addresses[index] = PLACED;
    }
  }

  /** The scanner's nodes are about to be forgotten, so the end tags of these elements will be matched by name. */
  forgetNodes(): void {
    for (let index = 0; index < this.depth; index++) this.tags[index].nameNode = -1;
  }
}
