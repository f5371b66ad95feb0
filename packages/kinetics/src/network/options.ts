import * as z from "zod";

const formula = z.union([z.number(), z.string()]);

const reaction = z.union([
  z.string().describe("An equation, then its rate constants: `A + 2 B <-> C; kf; kb`"),
  z.strictObject({
    equation: z.string().describe("Such as `A + 2 B <-> C`; 0 is an empty side"),
    forward: formula.optional().describe("The rate constant of mass action"),
    backward: formula.optional().describe("The rate constant of the reverse reaction"),
    rate: formula.optional().describe("The whole net rate, in place of mass action"),
  }),
]);

export const networkOptions = z.strictObject({ reactions: z.array(reaction).min(1) });

export type NetworkOptions = z.infer<typeof networkOptions>;
