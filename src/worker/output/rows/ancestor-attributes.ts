/** Keeps, for each open element, the attributes that some `../@name` could ask for. */
import type { Step } from '../../../common/paths/steps.ts';
import { escapingOf } from '../../memory/spans.ts';
import type { Tag } from '../../xml/elements/tags.ts';
import type { Where } from '../../xml/reporter.ts';
import type { OutputContext } from '../context.ts';
import { Automaton, createState, type State } from './automaton.ts';
import { findAttribute } from './find-attribute.ts';
import type { Span } from './write-converted.ts';

/** From this many bytes on, a value crosses once for each batch instead of once for each record. */
const LONG_VALUE_BYTES = 256;

export type KeptAttribute = Span & {
  depth: number;
  /** Of the `ancestor` step that it matches. */
  position: number;
  name: string;
  /** The address of the tag, until `settle` turns it into a place and the span into `copy`. */
  where: Where;
  copy: Uint8Array | null;
};

export class AncestorAttributes {
  private readonly steps: readonly Step[];
  private readonly context: OutputContext;
  private readonly automaton: Automaton;
  private readonly entry: State;
  private readonly mostLevels: number;
  /** In document order. */
  private readonly kept: KeptAttribute[] = [];
  private depth = 0;

  constructor(steps: readonly Step[], context: OutputContext) {
    // Each ancestor step is tried on every element, as an attribute step whose target is its own position.
    const probes = steps.flatMap((step, target): Step[] =>
      step.kind === 'ancestor' ? [{ kind: 'attribute', anyDepth: false, test: step.test, target }] : [],
    );
    this.steps = steps;
    this.mostLevels = Math.max(...steps.map((step) => (step.kind === 'ancestor' ? step.levels : 0)));
    this.context = context;
    this.automaton = new Automaton(probes, context);
    this.entry = createState([...probes.keys()], true);
  }

  start(tag: Tag, values: number, at: number): void {
    const depth = ++this.depth;
    for (const { target, attribute } of this.automaton.move(this.entry, tag, values).hits) {
      const { words } = this.context.heap;
      const index = values + attribute * 3;
      const name = tag.attributeNames[attribute];
      const [start, end, escaping] = [words[index], words[index + 1], words[index + 2]];
      this.kept.push({ depth, position: target, name, start, end, escaping, where: at, copy: null });
    }
  }

  end(): void {
    while (this.kept.at(-1)?.depth === this.depth) this.kept.pop();
    this.depth--;
  }

  /**
   * Visits what the ancestor steps among `positions` find, in document order. They go up from the element that has just
   * started, or from the attribute `from`, or with `'attribute'` from one of that element's own.
   */
  find(
    positions: readonly number[],
    from: KeptAttribute | 'element' | 'attribute',
    visit: (target: number, attribute: KeptAttribute) => void,
  ): void {
    const depth = from === 'element' ? this.depth : (from === 'attribute' ? this.depth : from.depth) + 1;
    const visited: { target: number; kept: KeptAttribute }[] = [];
    let first = this.kept.length;
    while (first > 0 && this.kept[first - 1].depth >= depth - this.mostLevels) first--;
    for (const kept of this.kept.slice(first)) {
      const { levels, target } = this.steps[kept.position] as Step & { kind: 'ancestor' };
      if (kept.depth !== depth - levels || !positions.includes(kept.position)) continue;
      // Two branches of a union can find the same attribute.
      const isRepeat = visited.some(
        (other) => other.target === target && other.kept.depth === kept.depth && other.kept.name === kept.name,
      );
      if (isRepeat) continue;
      visited.push({ target, kept });
      if (!kept.long) this.restore(kept);
      visit(target, kept);
    }
  }

  settle(): void {
    const { spans, window } = this.context;
    for (const kept of this.kept) {
      if (kept.copy) continue;
      kept.copy = spans.decode(kept.start, kept.end, kept.escaping).slice();
      kept.escaping = escapingOf(kept.copy);
      kept.where = window.placeOf(findAttribute(this.context, kept.where as number, kept.name));
    }
  }

  private restore(kept: KeptAttribute): void {
    const { spans } = this.context;
    if (kept.copy) {
      kept.start = spans.store(kept.copy);
      kept.end = kept.start + kept.copy.length;
    }
    if (kept.end - kept.start < LONG_VALUE_BYTES) return;
    kept.long = { text: [spans.read(kept.start, kept.end, kept.escaping)], conversions: new Map() };
  }
}
