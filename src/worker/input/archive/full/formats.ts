/** The formats that `xmlfold/full` adds. Those that a zip can use for an entry serve there too. */
import { bzip2, deflate64, xz, zstd } from 'virtual:decoders';
import type { Formats } from '../context.ts';
import { createBzip2 } from './bzip2.ts';
import { formatOf } from './codec.ts';
import { createDeflate64 } from './deflate64.ts';
import { tar } from './tar.ts';
import { createXz } from './xz.ts';
import { createZstd } from './zstd.ts';

export const RARER_FORMATS: Formats = {
  bzip2: /* @__PURE__ */ formatOf('bzip2', bzip2, createBzip2),
  xz: /* @__PURE__ */ formatOf('xz', xz, createXz),
  zstd: /* @__PURE__ */ formatOf('zstd', zstd, createZstd),
  Deflate64: /* @__PURE__ */ formatOf('Deflate64', deflate64, createDeflate64),
  tar,
};
