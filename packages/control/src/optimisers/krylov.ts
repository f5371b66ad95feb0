import { addTo, inner, shifted } from "./box.js";

/** Gives a new array, or nothing where the model cannot be solved. */
export type Product = (direction: Float64Array) => Promise<Float64Array | undefined>;

const MOST_ITERATIONS = 500;
const RESTART = 30;

/** Conjugate gradients in a weighted inner product. They stop short where the cost curves downwards (Steihaug, 1983). */
export async function truncatedGradients(
  weights: Float64Array,
  product: Product,
  right: Float64Array,
  tolerance: number,
): Promise<Float64Array> {
  const [x, residual] = [new Float64Array(right.length), right.slice()];
  let direction = right;
  let square = inner(weights, right, right);
  for (let count = 0; count < MOST_ITERATIONS && square > tolerance ** 2; count++) {
    const image = await product(direction);
    const curvature = image ? inner(weights, direction, image) : 0;
    if (!image || !(curvature > 0)) break;
    addTo(x, square / curvature, direction);
    addTo(residual, -square / curvature, image);
    const previous = square;
    square = inner(weights, residual, residual);
    direction = shifted(residual, square / previous, direction);
  }
  return x;
}

/** Conjugate residuals for an operator that need not be symmetric (Eisenstat, Elman and Schultz, 1983). */
export async function conjugateResiduals(
  weights: Float64Array,
  product: Product,
  right: Float64Array,
  tolerance: number,
): Promise<Float64Array> {
  const [x, residual] = [new Float64Array(right.length), right.slice()];
  let earlier: { direction: Float64Array; image: Float64Array; square: number }[] = [];
  for (
    let count = 0;
    count < MOST_ITERATIONS && inner(weights, residual, residual) > tolerance ** 2;
    count++
  ) {
    const [direction, image] = [residual.slice(), await product(residual)];
    if (!image) break;
    for (const other of earlier) {
      const overlap = inner(weights, image, other.image) / other.square;
      addTo(direction, -overlap, other.direction);
      addTo(image, -overlap, other.image);
    }
    const square = inner(weights, image, image);
    if (!(square > 0)) break;
    const length = inner(weights, residual, image) / square;
    addTo(x, length, direction);
    addTo(residual, -length, image);
    earlier = [...earlier, { direction, image, square }].slice(-RESTART);
  }
  return x;
}
