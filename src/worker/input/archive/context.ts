/** What the readers of gzip and zip share: how they report progress, damage and refusals. */
import { errorWithAdvice, type XmlError } from '../../../common/model/errors.ts';
import type { InputRequest } from '../document-input.ts';

export type ArchiveContext = Pick<InputRequest, 'settings' | 'warn' | 'charset'> & {
  /** Told how far into the source Blob reading has come. */
  onRead(position: number): void;
};

export function archiveError(problem: string, advice?: string): XmlError {
  return errorWithAdvice('archive', problem, null, advice);
}

/** Throws, except in recover mode, where it warns and the caller goes on with what it can. */
export function reportDamage({ settings, warn }: ArchiveContext, problem: string): void {
  if (settings.mode !== 'recover') throw archiveError(problem, "Use mode: 'recover' to read what can be unpacked.");
  warn('archive', problem);
}
