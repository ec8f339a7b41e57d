/** What an output is made with. */
import type { TaskSettings } from '../../common/model/settings.ts';
import type { ParserView } from '../xml/output.ts';
import type { BatchWriter } from './batch-writer.ts';

/** The parser to read from, the batch to write to, and the settings of the task. */
export type OutputContext = ParserView & { settings: TaskSettings; batch: BatchWriter };
