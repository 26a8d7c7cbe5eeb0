import { InputError } from "../../../core/error.ts";
import { reasonOf } from "../../files/paths.ts";
import { ADDRESS, serve } from "../../preview/server.ts";
import { Session } from "../../preview/session.ts";
import { watchBuiltIns } from "../../preview/watcher.ts";
import type { Flags } from "../flags.ts";
import { say } from "../terminal.ts";

/** The same each time if it is free, so that a page left open finds the next preview. */
const USUAL_PORT = 7294;

function listen(session: Session, port: number | undefined): Deno.HttpServer<Deno.NetAddr> {
  try {
    return serve(session, port ?? USUAL_PORT);
  } catch (error) {
    if (port === undefined) return listen(session, 0);
    throw new InputError(`cannot listen on ${ADDRESS}:${port}: ${reasonOf(error)}`, {
      file: "--port",
      hint: "Name another port, or leave the flag out.",
    });
  }
}

export default async function preview([file]: string[], flags: Flags): Promise<number> {
  const { overrides, threads } = flags, port = flags.integer("port", 0, 65_535);
  // Any other fault is shown in the page, where it can be watched being mended.
  if (!(await Deno.stat(file).catch(() => undefined))?.isFile) {
    throw new InputError("there is no such file", { file });
  }
  const confinement = () => flags.confinement(file);
  confinement(); // A wrong flag is refused now.
  const session = new Session({ file, overrides, threads, confinement }, say);
  const server = listen(session, port);
  say(`Previewing ${file} at http://${ADDRESS}:${server.addr.port}/ (Ctrl-C stops it)`);
  watchBuiltIns(() => session.reload());
  await server.finished;
  return 0;
}
