import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { PassThrough } from 'node:stream';
import { expect, test } from 'vitest';
import { parse } from '../direct.ts';

test.each([
  ['an abort', (_reader, controller) => controller.abort()],
  ['cancel()', (reader) => reader.cancel()],
])('%s closes a Readable, whether unread or silent', async (_name, stop) => {
  for (const isRead of [false, true]) {
    const source = new PassThrough();
    source.write('<a>');
    const controller = new AbortController();
    const reader = parse(source, { signal: controller.signal });
    if (isRead) await reader[Symbol.asyncIterator]().next();
    const closed = new Promise((resolve) => source.on('close', resolve));
    stop(reader, controller);
    await closed;
    expect(source.destroyed).toBe(true);
  }
});

test.each([
  ['<a></b>', 'mismatched-tag'],
  ['<a>', 'TimeoutError'],
])('a server can still answer an unfinished request of %s', async (body, answer) => {
  const server = createServer((incoming, response) =>
    parse(incoming, { signal: AbortSignal.timeout(answer === 'TimeoutError' ? 50 : 50_000) })
      .toArray()
      .catch((error) => response.end(error.name === 'XmlError' ? error.code : error.name)),
  ).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const outgoing = request({ host: '127.0.0.1', port: server.address().port, method: 'POST' });
  outgoing.write(body);
  try {
    const [response] = await once(outgoing, 'response');
    expect((await response.toArray()).join('')).toBe(answer);
  } finally {
    outgoing.destroy();
    server.close();
  }
});

const large = `<a>${'<b>c</b>'.repeat(2_000_000)}</a>`;
test.each([
  ['a string', () => large],
  ['a Buffer', () => Buffer.from(large)],
  ['a Blob', () => new Blob([large])],
])('the event loop turns all through a parse of %s', async (_name, source) => {
  let [count, countAtTurn, longestGap] = [0, 0, 0];
  const timer = setInterval(() => {
    longestGap = Math.max(longestGap, count - countAtTurn);
    countAtTurn = count;
  });
  await parse(source()).fold(() => count++, 0);
  clearInterval(timer);
  expect(Math.max(longestGap, count - countAtTurn)).toBeLessThan(count / 10);
});
