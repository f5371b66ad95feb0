// What it takes to draw fields as the writers do, on a canvas of one's own.
export { type Bitmap, type Canvas, type Figure, INK, LABEL_SIZE, type Rectangle } from "../drawing/canvas.js";
export { colourLevels, COLOURS } from "../drawing/colour-map.js";
export { CURVE_COLOURS, plotFigure } from "../drawing/plot-figure.js";
export { isConstant, type Range, rangeOf } from "../drawing/scale.js";
export { boundsOf, dimensionOf, positions, spaceDimensionOf } from "../geometry.js";
export { renderPage as reportPage } from "../report/page.js";
export { formatNumber } from "../text.js";
export { drawColourBar, mapFigure } from "./map-figure.js";
export { profileOf } from "./profile.js";
export { isSteady, type Subject, subjectsOf, titleAt, viewCache } from "./subjects.js";
export { fitPlane, type View } from "./view.js";
