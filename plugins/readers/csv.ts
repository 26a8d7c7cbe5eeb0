import { definePlugin, type InputFile, type PointsAsset } from "../../core/mod.ts";
import { detectLayout } from "./_table/layout.ts";
import { readPoints } from "./_table/points.ts";

function read(file: InputFile): PointsAsset {
  const layout = detectLayout(file.text(), 1);
  if (layout.guessed) {
    const message = "no header names x, y and z, so they are taken to be the first three numbers";
    file.warn(message, layout.firstLine);
  }
  return readPoints(file, layout);
}

export default definePlugin({
  api: 1,
  kind: "reader",
  name: "csv",
  description: "Points in a table, one a row. The delimiter and the columns for x, y and z are " +
    "found from the file.",
  parameters: {},
  create: () => ({ read }),
});
