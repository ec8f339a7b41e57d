/** Recognises platform objects by their tag, because `instanceof` fails for those of an iframe or of jsdom. */
import { shorten } from '../../common/model/errors.ts';

/** Such as `Blob`, `Promise` or `Object`. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

export function isBlob(value: unknown): value is Blob {
  return /^(Blob|File)$/.test(tagOf(value));
}

/** A view of the same memory, or `null` if the value is not binary data. */
export function asBytes(value: unknown): Uint8Array | null {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  return tagOf(value).endsWith('ArrayBuffer') ? new Uint8Array(value as ArrayBuffer) : null;
}

/** Names a wrong value in a message. */
export function showValue(value: unknown): string {
  if (typeof value === 'string') return `'${shorten(value)}'`;
  return Object(value) === value ? `[${tagOf(value)}]` : String(value);
}
