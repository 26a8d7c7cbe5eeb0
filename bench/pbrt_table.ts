/** Prints the table of accelerators on the pbrt scenes, or on those named. It takes some minutes. */
import { compare, printTable } from "./comparison.ts";
import { dataPath } from "./suite.ts";

/** The scenes of over ten thousand triangles. */
const SCENES = ["veach-bidir", "staircase2", "classroom", "coffee", "dining-room", "veach-ajar"];
const ACCELERATORS = "bsp,bvh,bvh2,bvh2:split=spatial,bvh2:split=morton,grid,octree";

const names = Deno.args.length > 0 ? Deno.args : SCENES;
const files = names.map((name) => dataPath(`data/pbrt/${name}/scene-v4.pbrt`));
printTable(
  names,
  await compare(...files, "--accelerators", ACCELERATORS, "--size", "96x72", "--rounds", "3"),
);
