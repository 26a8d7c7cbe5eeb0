/** A server lists no folders, so a Raydock that runs from one finds its files in files.json. */
import { HOME } from "./home.ts";

/** The paths of all the files that Raydock runs on, from its own folder. */
export async function fileIndex(): Promise<readonly string[]> {
  return (await import(new URL("files.json", HOME).href, { with: { type: "json" } })).default;
}
