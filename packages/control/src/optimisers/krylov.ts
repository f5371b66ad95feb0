import { inner, shifted } from "./box.js";

/** Gives nothing where the model cannot be solved. */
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
  let [x, residual, direction]: Float64Array[] = [new Float64Array(right.length), right, right];
  let square = inner(weights, right, right);
  for (let count = 0; count < MOST_ITERATIONS && square > tolerance ** 2; count++) {
    const image = await product(direction);
    const curvature = image ? inner(weights, direction, image) : 0;
    if (!image || !(curvature > 0)) break;
    x = shifted(x, square / curvature, direction);
    residual = shifted(residual, -square / curvature, image);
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
  let [x, residual]: Float64Array[] = [new Float64Array(right.length), right];
  let earlier: { direction: Float64Array; image: Float64Array; square: number }[] = [];
  for (
    let count = 0;
    count < MOST_ITERATIONS && inner(weights, residual, residual) > tolerance ** 2;
    count++
  ) {
    let [direction, image] = [residual, await product(residual)];
    if (!image) break;
    for (const other of earlier) {
      const overlap: number = inner(weights, image, other.image) / other.square;
      [direction, image] = [
        shifted(direction, -overlap, other.direction),
        shifted(image, -overlap, other.image),
      ];
    }
    const square = inner(weights, image, image);
    if (!(square > 0)) break;
    const length = inner(weights, residual, image) / square;
    [x, residual] = [shifted(x, length, direction), shifted(residual, -length, image)];
    earlier = [...earlier, { direction, image, square }].slice(-RESTART);
  }
  return x;
}
