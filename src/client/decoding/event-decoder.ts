/** Turns batches into events. `src/common/wire/event-words.ts` has the layout. */

import type { Namespaces, XmlEndEvent, XmlEvent, XmlStartEvent, XmlTextEvent } from '../../common/model/events.ts';
import { NO_NAMESPACES } from '../../common/model/namespaces.ts';
import type { TaskSettings } from '../../common/model/settings.ts';
import { setDense } from '../../common/set-dense.ts';
import {
  DEFINE,
  END_EVENT,
  OPERATION_BITS,
  PIECE_AS_WRITTEN,
  TEXT_BEGIN,
  TEXT_END,
  TEXT_EVENT,
  TEXT_PIECE,
} from '../../common/wire/event-words.ts';
import type { BatchDecoder, BatchReader } from './batch-reader.ts';
import { keepInstancesAlive } from './keep-alive.ts';
import { KnownTag } from './known-tag.ts';
import { TextJoiner } from './text-joiner.ts';

/** Each kind of event is written out as a literal of its own, since adding keys to an object afterwards is far slower. */
export class EventDecoder implements BatchDecoder<XmlEvent> {
  private readonly positions: boolean;
  private readonly namespaces: boolean;
  private readonly joiner: TextJoiner;
  private readonly tags: (KnownTag | undefined)[] = [];
  private scope: Namespaces = NO_NAMESPACES;
  /** With `namespaces`, the elements opened since the scope last changed, and for each change what to go back to. */
  private depthInScope = 0;
  private readonly outer: { scope: Namespaces; depthInScope: number }[] = [];

  constructor(settings: TaskSettings) {
    this.positions = settings.positions;
    this.namespaces = settings.namespaces;
    this.joiner = new TextJoiner(settings);
    keepInstancesAlive(EventDecoder, () => [
      new KnownTag(['a', 'b']),
      new EventDecoder({ ...settings, entities: new Map(), external: new Map() }),
    ]);
  }

  decode(batch: BatchReader, emit: (event: XmlEvent) => void): void {
    const tags = this.tags as KnownTag[];
    const isBare = !this.positions && !this.namespaces;
    const { words } = batch;
    // No operation takes a second word, so the stretch is taken at once.
    const first = batch.takeStretch();
    for (let at = first, end = batch.nextWord; at < end; at++) {
      const operation = words[at] & ((1 << OPERATION_BITS) - 1);
      const rest = words[at] >> OPERATION_BITS;
      if (operation > TEXT_EVENT) {
        // A loop gets a turn between the parts, so that it never holds them all. The word is read again after that.
        if (this.joiner.catchUp(emit)) {
          batch.nextWord = at;
          return;
        }
        this.decodeRare(operation, rest, batch, emit);
        continue;
      }
      let event: XmlEvent;
      if (operation === TEXT_EVENT) {
        event = this.readText(batch);
      } else {
        const tag = tags[rest];
        if (operation === END_EVENT) {
          event = isBare ? { type: 'end', name: tag.name } : this.endWithMore(tag, batch);
        } else {
          const attributes = tag.attributes === null ? {} : tag.attributes.read(batch);
          event = isBare ? { type: 'start', name: tag.name, attributes } : this.startWithMore(tag, attributes, batch);
        }
      }
      // One call site, so that the consumer is inlined once.
      emit(event);
    }
  }

  private startWithMore(tag: KnownTag, attributes: Record<string, string>, batch: BatchReader): XmlStartEvent {
    const { name } = tag;
    if (!this.namespaces) {
      return { type: 'start', name, attributes, line: batch.line(), column: batch.column(), offset: batch.offset() };
    }
    if (tag.declares) this.enterScope(tag.scopeIn(this.scope, attributes));
    else this.depthInScope++;
    const namespaces = this.scope;
    const { localName } = tag;
    const uri = tag.uriIn(namespaces);
    if (!this.positions) return { type: 'start', name, attributes, uri, localName, namespaces };
    const { line, column, offset } = batch.place();
    return { type: 'start', name, attributes, uri, localName, namespaces, line, column, offset };
  }

  private endWithMore(tag: KnownTag, batch: BatchReader): XmlEndEvent {
    const { name } = tag;
    if (!this.namespaces) {
      return { type: 'end', name, line: batch.line(), column: batch.column(), offset: batch.offset() };
    }
    const { localName } = tag;
    const uri = tag.uriIn(this.scope);
    if (this.depthInScope > 0) this.depthInScope--;
    else this.leaveScope();
    if (!this.positions) return { type: 'end', name, uri, localName };
    const { line, column, offset } = batch.place();
    return { type: 'end', name, uri, localName, line, column, offset };
  }

  private enterScope(scope: Namespaces): void {
    this.outer.push({ scope: this.scope, depthInScope: this.depthInScope });
    this.scope = scope;
    this.depthInScope = 0;
  }

  /** A slice may close an element that it never opened. */
  private leaveScope(): void {
    const outer = this.outer.pop();
    this.scope = outer?.scope ?? NO_NAMESPACES;
    this.depthInScope = outer?.depthInScope ?? 0;
  }

  private readText(batch: BatchReader): XmlTextEvent {
    const text = batch.string();
    if (!this.positions) return { type: 'text', text };
    return { type: 'text', text, line: batch.line(), column: batch.column(), offset: batch.offset() };
  }

  private decodeRare(operation: number, rest: number, batch: BatchReader, emit: (event: XmlEvent) => void): void {
    if (operation === TEXT_PIECE) {
      const piece = batch.string();
      if (rest) this.joiner.locate(piece, batch.place(), rest === PIECE_AS_WRITTEN);
      this.joiner.add(piece, emit);
    } else if (operation === TEXT_BEGIN) {
      this.joiner.begin(rest, this.positions ? batch.place() : null);
    } else if (operation === TEXT_END) {
      this.joiner.end(emit);
    } else if (operation === DEFINE) {
      setDense(this.tags, rest, new KnownTag(batch.extra()));
    } else {
      const event = batch.extra<XmlEvent>();
      emit(this.positions ? { ...event, ...batch.place() } : event);
    }
  }
}
