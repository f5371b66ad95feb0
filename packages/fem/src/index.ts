export { femPlugin } from "./plugin.js";

// What other element methods build on.
export { barycentricCoordinates, tabulate, type ReferenceElement } from "./reference/element.js";
export { simplexRule, type Barycentric, type QuadratureRule } from "./reference/quadrature.js";
export { outwardNormal, type CellMap } from "./sites/cell-map.js";
export { Frame, type FrameField, type Hosts } from "./sites/frame.js";
export { wallsOf, type Wall } from "./space/walls.js";
