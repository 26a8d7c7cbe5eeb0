import { pointsReader } from "./_table/xyz.ts";

export default pointsReader(
  "extxyz",
  "Atoms in extended XYZ, whose `Properties` name the columns.",
);
