// Serves the preview's page, to this machine only.

import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Failure } from '../../ui-webview/preview/launch.ts';
import { causeOf } from '../errors.ts';

const LOOPBACK = '127.0.0.1';

/** On any port, which may be a forwarded one. Another site can point its own name at this machine, but not use these. */
const OWN_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/;

/** `left` is true once the page has stopped waiting for the answer. */
type Route = (request: IncomingMessage, query: URLSearchParams, left: () => boolean) => Promise<string | Uint8Array>;

/** By a method and an address, as in `GET file`. */
export type Routes = Readonly<Record<string, Route | undefined>>;

function isFromOwnPage({ method, headers: { host = '', origin } }: IncomingMessage): boolean {
  return OWN_HOST.test(host) && (origin === `http://${host}` || (origin === undefined && method === 'GET'));
}

/**
 * Gives the page's address. Its folder is a random token, which keeps out this machine's other users, and other pages
 * in the browser. Port 0 is any free one.
 */
export async function serve(routes: Routes, port: number): Promise<string> {
  const folder = `/${randomBytes(16).toString('hex')}/`;
  const server = createServer((request, response) => {
    const end = (status: number, type: string, body: string | Uint8Array): unknown =>
      response
        .writeHead(status, {
          'Content-Type': `${type}; charset=utf-8`,
          Connection: 'close',
          'Cache-Control': 'no-store',
          'X-Content-Type-Options': 'nosniff',
          'Referrer-Policy': 'same-origin',
        })
        .end(body);
    const [path, query] = (request.url ?? '').split('?');
    const route = path.startsWith(folder) && routes[`${request.method} ${path.slice(folder.length)}`];
    if (!route) return end(404, 'text/plain', 'not found');
    if (!isFromOwnPage(request)) return end(403, 'text/plain', 'only the page of this preview may ask that');
    const type = path === folder ? 'text/html' : 'application/octet-stream';
    return (
      route(request, new URLSearchParams(query), () => response.destroyed)
        .catch((error) => `${JSON.stringify({ failure: causeOf(error) } satisfies Failure)}\n`)
        // A browser reads no answer until it has sent all of its request.
        .then((body) => request.resume() && end(200, type, body))
    );
  });
  await once(server.listen(port, LOOPBACK), 'listening').catch((error) => {
    throw new Error(`cannot listen on port ${port}: ${causeOf(error)}`);
  });
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}${folder}`;
}
