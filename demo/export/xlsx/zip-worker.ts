/** The worker that packs one workbook. It answers each piece, in turn, with the next bytes of the zip or an error. */
import { type Piece, ZipWriter } from './zip-writer.ts';

const writer: ZipWriter = new ZipWriter();
let turn: Promise<void> = Promise.resolve();

addEventListener('message', ({ data }: MessageEvent<Piece | null>) => {
  turn = turn.then(() => writer.write(data)).then(postMessage, postMessage);
});
