// The schemes for surfaces are slow to set up, so validation/ has those.
import { describe } from "vitest";
import { SCHEMES } from "./support/schemes.js";
import { testTimePitfalls } from "./support/time-pitfalls.js";

const ring = { type: "box", x: [0, 1], cells: 6, periodic: ["x"] };
const spectral = { name: "grid spectral", slot: { type: "grid", stencil: "spectral" } };

describe.each([...SCHEMES, spectral])("on a periodic line, under $name", ({ slot }) =>
  testTimePitfalls(slot, ring),
);

describe("well mixed", () => testTimePitfalls("well-mixed"));
