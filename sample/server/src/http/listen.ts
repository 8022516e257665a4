import { once } from 'node:events';
import http, { type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';

/** A port on loopback. It is taken before its site is built, since the sites need each other's origins. */
export interface Listener {
  origin: string;
  serve(site: RequestListener): void;
  close(): Promise<void>;
}

const NO_IPV6 = ['EADDRNOTAVAIL', 'EAFNOSUPPORT'];

async function stop(server: Server): Promise<void> {
  server.close();
  server.closeAllConnections();
  await once(server, 'close');
}

export async function listen(wantedPort: number): Promise<Listener> {
  let site: RequestListener = (_, response) => response.writeHead(503, { 'retry-after': '1' }).end('Starting');
  const bind = async (host: string, port: number): Promise<Server> => {
    const server = http.createServer((request, response) => site(request, response)).listen(port, host);
    await once(server, 'listening');
    return server;
  };

  const ipv4 = await bind('127.0.0.1', wantedPort);
  const { port } = ipv4.address() as AddressInfo;
  const servers = [ipv4];
  // Browsers try ::1 first for localhost, so another program there would get our visitors.
  try {
    servers.push(await bind('::1', port));
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    if (!NO_IPV6.includes(code)) {
      await stop(ipv4);
      if (wantedPort === 0 && code === 'EADDRINUSE') return listen(0);
      throw error;
    }
  }

  return {
    origin: new URL(`http://localhost:${port}`).origin,
    serve: (handler) => {
      site = handler;
    },
    close: async () => {
      await Promise.all(servers.map(stop));
    },
  };
}
