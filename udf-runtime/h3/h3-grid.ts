import { directionOf, type Vector } from "../grid/direction.js";
import type { Grid } from "../grid/grid.js";
import { InputError } from "../input-error.js";
import { Lattice } from "./lattice.js";
import { loadH3 } from "./library.cjs";

const FINEST = 15;

const idOf = (hexadecimal: string): bigint => BigInt(`0x${hexadecimal}`);
const directionFrom = ([lat, lon]: readonly number[]): Vector => directionOf(lon, lat);

export class H3Grid implements Grid {
  readonly label: string;
  readonly cellArea: number;
  private readonly h3 = loadH3();
  private readonly lattice: Lattice;

  constructor(private readonly resolution: number) {
    if (resolution < 0 || resolution > FINEST)
      throw new InputError(`resolution must be from 0 to ${FINEST}, not ${resolution}.`);
    this.label = `H3 cells at resolution ${resolution}`;
    this.cellArea = (4 * Math.PI) / this.h3.getNumCells(resolution);
    const vertices = this.h3.getPentagons(0).map((pentagon) => directionFrom(this.h3.cellToLatLng(pentagon)));
    this.lattice = new Lattice(vertices, resolution);
  }

  cellAt(lon: number, lat: number): bigint {
    return idOf(this.h3.latLngToCell(lat, lon, this.resolution));
  }

  patchAt(x: number, y: number, z: number, margin: number): number {
    return this.lattice.patchAt(x, y, z, margin);
  }

  outline(cell: bigint): Vector[] {
    return this.h3.cellToBoundary(cell.toString(16)).map(directionFrom);
  }

  neighbours(cell: bigint): bigint[] {
    const disk = this.h3.gridDisk(cell.toString(16), 1).map(idOf);
    return disk.filter((other) => other !== cell);
  }
}
