/** Reads a stream with `for await`, which Safari cannot do by itself. */

/** Leaving the loop cancels the stream. */
export async function* chunksOf<T>(stream: ReadableStream<T>): AsyncGenerator<T> {
  const reader = stream.getReader();
  try {
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) yield chunk.value;
  } finally {
    // A stream that has failed rejects with the error that the loop has had already.
    reader.cancel().catch(() => {});
  }
}
