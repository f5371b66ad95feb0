/**
 * A step of BDF2 solves S(next) − γ F(next) = (1 + memory)·S(u) − memory·S(the state before u). Without a
 * previous step, whose length is then 0, this is implicit Euler.
 */
export function bdf2Coefficients(
  dt: number,
  previousDt: number,
): { ratio: number; memory: number; gamma: number } {
  const ratio = previousDt === 0 ? 0 : dt / previousDt;
  return { ratio, memory: (ratio * ratio) / (1 + 2 * ratio), gamma: (dt * (1 + ratio)) / (1 + 2 * ratio) };
}
