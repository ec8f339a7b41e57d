/** What an output is made with. */
import type { TaskSettings } from '../../common/model/settings.ts';
import type { Kernel } from '../scan/scanner.ts';
import type { ParserView } from '../xml/output.ts';
import type { BatchWriter } from './batch-writer.ts';

/** The parser to read from, the batch to write to, the settings of the task, and the kernel if it is in use. */
export type OutputContext = ParserView & { settings: TaskSettings; batch: BatchWriter; kernel?: Kernel };
