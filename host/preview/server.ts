/** Serves the page and its socket on the loopback address, to that page alone. */
import { parseMessage, type ServerMessage } from "./protocol.ts";
import type { Session } from "./session.ts";

export const ADDRESS = "127.0.0.1";

/** All that is served. No part of a request ever becomes a path. */
const FILES = new Map<string, readonly [name: string, type: string]>([
  ["/", ["index.html", "text/html"]],
  ["/style.css", ["style.css", "text/css"]],
  ["/icon.svg", ["icon.svg", "image/svg+xml"]],
  ...["boxes.js", "main.js", "panel.js", "picture.js", "ray_tree.js", "walk.js"]
    .map((name) => [`/${name}`, [name, "text/javascript"]] as const),
]);

const HEADERS = {
  "content-security-policy":
    "default-src 'self'; img-src 'self' blob:; base-uri 'none'; frame-ancestors 'none'",
  "cross-origin-resource-policy": "same-origin",
  "x-content-type-options": "nosniff",
  "cache-control": "no-store",
};

/** A page that falls this far behind is cut off. It connects again, and gets the newest picture. */
const BACKLOG_BYTES = 2 ** 26;

/**
 * Any site that the user visits can make the browser call this address. Such a call has that site
 * as its Origin, or as its Host if the site has pointed its own name at this machine.
 */
function isOwn({ headers }: Request, port: number): boolean {
  const own = [ADDRESS, "localhost"].map((name) => new URL(`http://${name}:${port}`))
    .find(({ host }) => host === headers.get("host")?.toLowerCase());
  return own !== undefined && (headers.get("origin") ?? own.origin) === own.origin;
}

function serveSocket(socket: WebSocket, session: Session): void {
  const gone = new AbortController();
  const send = (update: ServerMessage, picture?: Uint8Array): void => {
    if (socket.readyState !== WebSocket.OPEN) return;
    if (socket.bufferedAmount > BACKLOG_BYTES) return socket.close();
    socket.send(JSON.stringify(update));
    if (picture) socket.send(picture as Uint8Array<ArrayBuffer>);
  };
  socket.onopen = () => session.subscribe((state, png) => send({ state }, png), gone.signal);
  socket.onclose = () => gone.abort();
  socket.onmessage = async ({ data }) => {
    const message = parseMessage(data);
    if (message?.type === "inspect") send({ tree: await session.inspect(message.x, message.y) });
    else if (message?.type === "walk") send({ walk: await session.walk(message.x, message.y) });
    else if (message?.type === "boxes") send({ boxes: await session.boxes(message.depth) });
    else if (message?.type === "denoise") session.denoise(message.on);
    else if (message?.type === "choose") session.choose(message.role, message.name);
    else if (message) session.move(message.type === "reset" ? undefined : message);
  };
}

function refusal(status: number, text: string): Response {
  return new Response(`${text}\n`, { status, headers: HEADERS });
}

function connect(request: Request, session: Session): Response {
  try {
    // A browser answers no ping while its machine sleeps, and the system ends a dead local socket.
    const { socket, response } = Deno.upgradeWebSocket(request, { idleTimeout: 0 });
    serveSocket(socket, session);
    return response;
  } catch {
    return refusal(400, "This is a WebSocket.");
  }
}

async function answer(request: Request, port: number, session: Session): Promise<Response> {
  if (!isOwn(request, port)) return refusal(403, `Open http://${ADDRESS}:${port}/ instead.`);
  if (!["GET", "HEAD"].includes(request.method)) return refusal(405, "Nothing is taken here.");
  const path = URL.parse(request.url)?.pathname ?? "";
  if (path === "/socket") return connect(request, session);
  if (!FILES.has(path)) return refusal(404, "There is no such page.");
  const [name, type] = FILES.get(path)!, file = await fetch(import.meta.resolve(`./page/${name}`));
  const headers = { ...HEADERS, "content-type": `${type}; charset=utf-8` };
  return new Response(await file.bytes(), { headers });
}

/** Listens on `port`, or with 0 on any that is free. It throws if it cannot. */
export function serve(session: Session, port: number): Deno.HttpServer<Deno.NetAddr> {
  const server = Deno.serve(
    { hostname: ADDRESS, port, onListen(): void {} },
    (request): Promise<Response> => answer(request, server.addr.port, session),
  );
  return server;
}
