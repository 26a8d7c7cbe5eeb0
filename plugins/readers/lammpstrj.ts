import { pointsReader } from "./_table/xyz.ts";

export default pointsReader("lammpstrj", "Atoms in a LAMMPS text dump. The first frame is read.");
