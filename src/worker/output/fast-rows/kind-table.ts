/** One kind of record in the kernel's memory: its template and rules, its scopes, and where its values come from. */
import type { State } from '../../../common/paths/match.ts';
import type { CompiledField, Plan, Scope } from '../../../common/paths/plan.ts';
import { isConverted } from '../../../common/values/convert.ts';
import { encodeUtf8 } from '../../memory/characters.ts';
import { LITERAL } from '../../memory/layout.ts';
import * as layout from '../../memory/row-layout.ts';
import type { OutputContext } from '../context.ts';
import type { RecordFinder } from '../rows/record-finder.ts';
import { type Template, templateOfFields } from '../tables/template.ts';
import type { Sink } from '../tables/write-row.ts';
import type { Role } from './roles.ts';
import { RowHost } from './row-host.ts';
import type { RowMemory } from './row-memory.ts';
import { storeRules } from './store-rules.ts';
import { storeTemplate } from './store-template.ts';

/** What the general path has for one kind. `mayDrop` if only a row's values tell whether it is kept. */
export type KindSetup = { finder: RecordFinder; template: Template; sink: Sink; mayDrop: boolean };

/**
 * One object for each kind, role and level. Where a record, an item or an ancestor lies in another of its role, each has a
 * level of its own, and so its own scope in the kernel's memory.
 */
export type Owner = { table: KindTable; role: Role; level: number; scope: number };

/** One of the kernel's states stands for several of these at once. */
export type OwnedState = {
  owner: Owner;
  /** `null` if no path is left. An owner is listed for as long as its block is open, so that no other takes its level. */
  state: State | null;
  /** By target and test, how many earlier siblings have reached a test of a position. */
  counts?: Record<string, number>;
  /** It began at an earlier sibling, and not at the parent. */
  isFromSibling?: boolean;
  /** In the state that begins a predicate's tests: which node of the element they are of. */
  testedNode?: number;
};

export class KindTable {
  readonly finder: RecordFinder;
  readonly plan: Plan;
  readonly host: RowHost;
  readonly address: number;
  /** The bytes of its templates' literals, which the kernel writes without looking for room. */
  readonly literalBytes: number;
  /** A record that is skipped need not be read. */
  readonly mayPassOver: boolean;
  private readonly memory: RowMemory;
  private readonly owners: Map<Role, Owner[]> = new Map();
  /** By field, and for context by depth, the operand of the action that takes it. */
  private readonly sources: Map<CompiledField, number[]> = new Map();

  constructor(
    { finder, template, sink, mayDrop }: KindSetup,
    address: number,
    memory: RowMemory,
    context: OutputContext,
  ) {
    const { plan } = finder;
    const host = new RowHost(finder, context, sink);
    const written = new Set(template.parts.map(({ field }) => field));
    const unwritten = (plan.record.item as Scope).fields.filter((field) => !written.has(field) && mayBeInvalid(field));
    const [parts, partBytes] = storeTemplate(template, memory, host);
    const [checks, checkBytes] =
      unwritten.length > 0 ? storeTemplate(templateOfFields(unwritten), memory, host) : [0, 0];
    const words = [parts, checks, ...storeRules(plan, memory, host), Number(mayDrop)];
    context.heap.words.set(words, (address + layout.KIND_TEMPLATE) >> 2);
    this.finder = finder;
    this.plan = plan;
    this.host = host;
    this.address = address;
    this.literalBytes = partBytes + checkBytes;
    this.mayPassOver = !mayDrop && plan.innerMatches !== 'records';
    this.memory = memory;
  }

  /** The roles that keep nothing have no scope. */
  ownerOf(role: Role, level: number): Owner {
    const owners = listIn(this.owners, role);
    if (owners[level] === undefined) {
      const hasScope = typeof role !== 'string' || role === 'context';
      const scope = hasScope ? this.memory.words(0, (1 + this.countSlots(role)) * layout.SLOT_BYTES) : 0;
      owners[level] = { table: this, role, level, scope };
    }
    return owners[level];
  }

  /** The operation and the operand that take a field, or `null` if it reads a text. `name` is that of the node that it has matched. */
  sourceOf(field: CompiledField, name: string): [operation: number, operand: number] | null {
    const { host, memory, finder } = this;
    const { kind } = field;
    const once = (make: () => number): number => this.once(field, 0, make);
    if (kind === 'name') {
      const utf8 = encodeUtf8(name);
      const start = memory.literal(utf8) + 4;
      return [layout.TAKE_CONSTANT, memory.words(start, start + utf8.length, LITERAL, 0, 0, 0)];
    }
    if (kind === 'entry') return [layout.TAKE_CONSTANT, this.constantOf(field, 0)];
    if (kind === 'position') {
      return [
        layout.TAKE_POSITION,
        once(() =>
          memory.words(
            memory.callback((node) => host.childrenNamed(node)),
            0,
            0,
            0,
            0,
            0,
          ),
        ),
      ];
    }
    if (kind === 'key') return [layout.TAKE_NUMBER, once(() => memory.callback((at) => finder.keyAt(at)))];
    if (kind !== 'line' && kind !== 'column' && kind !== 'offset') return null;
    return [layout.TAKE_NUMBER, once(() => memory.callback((at) => host.placeOf(at)[kind]))];
  }

  /** For the file's name, and for context that lies above the kernel's elements, of a record this far below them. */
  constantOf(field: CompiledField, depth: number): number {
    const { host, memory } = this;
    return this.once(field, depth, () =>
      memory.words(
        0,
        0,
        0,
        0,
        0,
        memory.callback((slot) => host.fillConstant(field, depth, slot)),
      ),
    );
  }

  /** A predicate's scope has what its tests read, and then `.`. */
  private countSlots(role: Role): number {
    if (typeof role === 'string') return this.plan.context?.size ?? 0;
    return role.kind === 'predicate' ? role.scope.fields.length + 1 : (role.item?.fields.length ?? 1);
  }

  private once(field: CompiledField, depth: number, make: () => number): number {
    const operands = listIn(this.sources, field);
    operands[depth] ??= make();
    return operands[depth];
  }
}

function listIn<Key, Item>(lists: Map<Key, Item[]>, key: Key): Item[] {
  if (!lists.has(key)) lists.set(key, []);
  return lists.get(key) as Item[];
}

function mayBeInvalid({ isRequired, kind, item }: CompiledField): boolean {
  return isRequired || isConverted(kind) || (item?.fields.some(mayBeInvalid) ?? false);
}
