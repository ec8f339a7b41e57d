/** Picks the output for a task. */
import type { Task } from '../../common/protocol.ts';
import { ElementsOutput } from './elements-output.ts';
import { EventOutput } from './event-output.ts';
import { OutlineOutput } from './outline-output.ts';
import type { Output, OutputContext } from './output.ts';
import { RecordOutput } from './records/record-output.ts';

export function createOutput(task: Task, context: OutputContext): Output {
  switch (task.kind) {
    case 'events':
    case 'tree':
      return new EventOutput(context);
    case 'elements':
      return new ElementsOutput(task, context);
    case 'outline':
      return new OutlineOutput(context);
    case 'records':
      return new RecordOutput(task.path, task.plan, context);
  }
}
