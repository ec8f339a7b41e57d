/** The worker that packs one workbook. It answers each piece with the next bytes of the zip. */
import { type Piece, ZipWriter } from './zip-writer.ts';

const writer: ZipWriter = new ZipWriter();

addEventListener('message', ({ data }: MessageEvent<Piece>) => {
  const output = writer.write(data);
  postMessage(output, { transfer: output.map(({ buffer }) => buffer) });
});
