/** A web server for tests, benchmarks and scripts. It listens on a free loopback port, so several can run at once. */
import { createReadStream, statSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

export type Headers = Record<string, string>;
export type Handler = (request: IncomingMessage, response: ServerResponse) => void;

export type Site = {
  /** Such as `http://127.0.0.1:40123`. */
  origin: string;
  /** Serves a folder's files under a path that ends with a slash. Each of these three returns the path's URL. */
  folder(path: string, folder: string, headers?: Headers): string;
  /** Serves a text, typed by the path's extension, or as HTML if it has none. */
  text(path: string, body: string, headers?: Headers): string;
  /** A path that ends with a slash takes all that is below it. The longest path wins. */
  handle(path: string, handler: Handler): string;
  close(): Promise<void>;
};

export const projectRoot: string = fileURLToPath(new URL('../..', import.meta.url));

const TYPES: Record<string, string> = {
  '': 'text/html; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

export async function startSite(): Promise<Site> {
  const handlers = new Map<string, Handler>();
  const server = createServer((request: IncomingMessage, response: ServerResponse): void => {
    const wanted = pathOf(request);
    const [match] = [...handlers]
      .filter(([path]) => path === wanted || (path.endsWith('/') && wanted.startsWith(path)))
      .sort(([first], [second]) => second.length - first.length);
    if (match) match[1](request, response);
    else response.writeHead(wanted === '/favicon.ico' ? 204 : 404).end();
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  function handle(path: string, handler: Handler): string {
    handlers.set(path, handler);
    return origin + path;
  }

  return {
    origin,
    handle,
    folder: (path: string, folder: string, headers: Headers = {}): string =>
      handle(path, (request, response) => sendFile(response, folder, pathOf(request).slice(path.length), headers)),
    text: (path: string, body: string, headers: Headers = {}): string =>
      handle(path, (_request, response) => response.writeHead(200, headersFor(path, headers)).end(body)),
    close(): Promise<void> {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(() => resolve()));
    },
  };
}

function pathOf(request: IncomingMessage): string {
  return decodeURIComponent(new URL(request.url ?? '/', 'http://127.0.0.1').pathname);
}

function headersFor(path: string, headers: Headers): Headers {
  return { 'Content-Type': TYPES[extname(path)] ?? 'application/octet-stream', ...headers };
}

function sendFile(response: ServerResponse, folder: string, name: string, headers: Headers): void {
  const file = join(folder, name === '' || name.endsWith('/') ? `${name}index.html` : name);
  const stats = file.startsWith(join(folder, sep)) ? statSync(file, { throwIfNoEntry: false }) : undefined;
  if (stats?.isFile()) {
    response.writeHead(200, { 'Content-Length': stats.size, ...headersFor(file, headers) });
    createReadStream(file).pipe(response);
  } else {
    response.writeHead(404).end();
  }
}
