import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import { generate } from 'selfsigned';
import { DroppedConnection } from './faults.js';
import { handle } from './handle.js';

let certificate;

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server.address().port;
}

async function serve(world, incoming, outgoing) {
  const { method, headers, url, socket } = incoming;
  try {
    const body = method === 'GET' || method === 'HEAD' ? undefined : Buffer.concat(await incoming.toArray());
    if (world.isOffline) throw new DroppedConnection();
    const response = await handle(world, new Request(`https://${headers.host}${url}`, { method, headers, body }));
    const content = Buffer.from(await response.arrayBuffer());
    outgoing.writeHead(response.status, [...response.headers].flat());
    // A test can have a page arrive in two parts, and say when the second does.
    const cut = world.stall ? content.indexOf(world.stall.before) : -1;
    if (cut > 0) outgoing.write(content.subarray(0, cut));
    if (cut > 0) await world.stall.until;
    outgoing.end(content.subarray(Math.max(cut, 0)));
  } catch (error) {
    if (!(error instanceof DroppedConnection) && !socket.destroyed) console.error(error);
    // Half a reply: after none at all, a browser would quietly send the request again.
    socket.end('HTTP/1.1 200 OK\r\ncontent-length: 100\r\n\r\n{');
  }
}

/** Serves `world` on loopback for every reddit.com host: directly at `port`, and to Firefox through `proxyPort`. */
export async function startReddit(world) {
  certificate ??= await generate([{ name: 'commonName', value: '*.reddit.com' }], {
    keySize: 2048,
    algorithm: 'sha256',
  });
  const server = https.createServer({ key: certificate.private, cert: certificate.cert }, (...exchange) =>
    serve(world, ...exchange),
  );
  const port = await listen(server);

  const tunnels = new Set();
  const proxy = http.createServer((_, outgoing) => outgoing.writeHead(403).end());
  proxy.on('connect', ({ url }, client) => {
    client.on('error', () => {});
    if (!/(^|\.)reddit\.com:443$/.test(url)) return client.end('HTTP/1.1 403 Forbidden\r\n\r\n');
    const upstream = net.connect(port, '127.0.0.1').on('error', () => client.destroy());
    tunnels.add(client).add(upstream);
    client.write('HTTP/1.1 200 OK\r\n\r\n');
    client.pipe(upstream).pipe(client);
  });
  const proxyPort = await listen(proxy);

  function close() {
    for (const socket of tunnels) socket.destroy();
    for (const each of [server, proxy]) each.close().closeAllConnections();
  }
  return { port, proxyPort, close };
}
