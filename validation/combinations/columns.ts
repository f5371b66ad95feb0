// The columns of the table: each scheme, with the kind of domain that it is made for.
import { SCHEMES } from "../../test/support/schemes.js";

const box = (dimension, cells) => ({
  type: "box",
  ...Object.fromEntries([..."xyz"].slice(0, dimension).map((axis) => [axis, [0, 1]])),
  cells,
});

/** A place has a domain at each level of refinement, derivatives on it, and a smooth wave that is flat at any wall. */
export function flat(dimension, cells = [0, 12, 6, 4][dimension]) {
  const axes = [..."xyz"].slice(0, dimension);
  return {
    axes,
    domain: (level) => box(dimension, cells * 2 ** level),
    slope: (f, axis) => `diff(${f}, ${axis})`,
    wave: axes.map((axis) => `cos(pi*${axis})`).join("*"),
    flow: axes.map((axis, at) => `${0.3 - 0.5 * at}*sin(pi*${axis})`),
  };
}

export const SQUARE = flat(2);
export const LINE = flat(1);

export const SPHERE = {
  axes: [..."xyz"],
  domain: (level) => ({ type: "sphere", points: 120 * 4 ** level }),
  slope: (f, axis) => `(diff(${f}, ${axis}) - ${axis}*(x*diff(${f}, x) + y*diff(${f}, y) + z*diff(${f}, z)))`,
  curvature: 2,
  wave: "(x + z)/2",
  flow: ["-x*z/3", "-y*z/3", "(1 - z^2)/3"],
};

export const POINT = { axes: [], domain: () => undefined, wave: "0.5", flow: [] };

const HEADINGS = {
  "grid ecdf": "ecdf",
  "fem lumped": "lumped",
  "fem 2": "order 2",
  "fem supg": "supg",
  "fem vms": "vms",
  "fem characteristics": "characteristics",
  "dg 2 nipg": "dg 2",
};

const column = (heading, slot, home = SQUARE) => ({ heading, slot, home });
const [grid, ecdf, ...others] = SCHEMES.map(({ name, slot }) => column(HEADINGS[name] ?? name, slot));

export const COLUMNS = [
  grid,
  ecdf,
  column("spectral", { type: "grid", stencil: "spectral" }),
  ...others,
  column("rbf-pu", { type: "rbf-pu" }, SPHERE),
  column("cubed-sphere", { type: "cubed-sphere", size: 48 }, SPHERE),
  column("well-mixed", { type: "well-mixed" }, POINT),
];
