import { pointsReader } from "./_table/xyz.ts";

export default pointsReader(
  "xyz",
  "Points as lines of `x y z`, in the chemists' form with a count and element names, " +
    "as extended XYZ, or as a LAMMPS dump.",
);
