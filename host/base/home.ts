/** Raydock's own folder. */
export const HOME: URL = new URL("../../", import.meta.url);

/** What in that folder is Raydock itself. A plugin anywhere else in it is a third party's. */
export const OWN_CODE: readonly string[] = [
  "mod.ts",
  "core/",
  "kit/",
  "host/",
  "plugins/",
  "compat/",
];

/** Whether a module's URL leads to Raydock itself. */
export function isOwnCode(url: string): boolean {
  return OWN_CODE.some((part) => url.startsWith(HOME.href + part));
}
