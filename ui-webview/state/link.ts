import type { Bridge, Request } from '../bridge/protocol.ts';

let host: Bridge | undefined;

export function linkTo(bridge: Bridge): void {
  host = bridge;
}

export function send(request: Request): void {
  host?.send(request);
}
