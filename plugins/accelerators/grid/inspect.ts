import type { Structure } from "../../../core/mod.ts";
import { inspectCells } from "../_cells/inspect.ts";
import type { Grids } from "./build.ts";
import { cellBox, FIRST, FRAME, RESOLUTION } from "./frame.ts";

/** Shows a grid as a node with a child for each cell. */
export function inspectGrids(grids: Grids): Structure {
  return inspectCells(grids, grids.extent, function* (at) {
    const frame = grids.frames.subarray(at, at + FRAME);
    const cells = frame[RESOLUTION] * frame[RESOLUTION + 1] * frame[RESOLUTION + 2];
    for (let cell = 0; cell < cells; cell++) {
      yield [grids.links[frame[FIRST] + cell], cellBox(frame, cell, 0, new Float64Array(6))];
    }
  });
}
