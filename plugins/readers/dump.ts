import { pointsReader } from "./_table/xyz.ts";

export default pointsReader("dump", "Atoms in a LAMMPS text dump. The first frame is read.");
