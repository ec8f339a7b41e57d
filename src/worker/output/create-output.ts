/** Picks the output for a task. */
import type { Task } from '../../common/wire/protocol.ts';
import type { Output } from '../xml/output.ts';
import type { OutputContext } from './context.ts';
import { EventOutput } from './events/event-output.ts';
import { OutlineOutput } from './outline/outline-output.ts';
import type { Notes } from './repair/notes.ts';
import { createRepairingOutput } from './repair/repairing-output.ts';
import { createSecondPass } from './repair/second-pass.ts';
import { ElementsOutput } from './rows/elements-output.ts';
import { RecordOutput } from './rows/record-output.ts';

/** With `lookAhead`, `notes` are those of the finished first pass. */
export function createOutput(task: Task, context: OutputContext, notes?: Notes): Output {
  if (notes?.entries) return createSecondPass(context, notes, pick(task, context));
  if (notes || context.settings.mode !== 'recover' || task.kind === 'events' || task.kind === 'outline')
    return pick(task, context);
  return createRepairingOutput(context, task.kind === 'tree', (inner) => pick(task, inner));
}

function pick(task: Task, context: OutputContext): Output {
  switch (task.kind) {
    case 'events':
    case 'tree':
      return new EventOutput(context);
    case 'elements':
      return new ElementsOutput(task, context);
    case 'outline':
      return new OutlineOutput(context);
    case 'records':
      return new RecordOutput(task, context);
  }
}
