import {
  AXES,
  diffusionFormulas,
  formulasOf,
  gradientName,
  InputError,
  type Problem,
  type Species,
} from "@morphogen/core";
import { namesIn, type Expr } from "@morphogen/expr";
import { WHOLE_DOMAIN } from "@morphogen/mesh";
import type { ControlKeys, ControlOptions } from "./options.js";

/** The names that a species and its gradient have in formulas. */
export function namesOf(species: string): string[] {
  return [species, ...AXES.map((_, axis) => gradientName(species, axis))];
}

export function mentions(formulas: readonly Expr[], species: string): boolean {
  const names = namesIn(...formulas);
  return namesOf(species).some((name) => names.has(name));
}

export function followsCharacteristics({ options }: Problem["discretisation"]): boolean {
  return (options as { stabilisation?: unknown } | undefined)?.stabilisation === "characteristics";
}

/** The region of a control that its discretisation holds on the whole domain. */
export function embeddedRegion({ region }: Species, keys: ControlKeys): string | undefined {
  return region === WHOLE_DOMAIN && keys.region !== undefined ? String(keys.region) : undefined;
}

const OWN_KEYS = {
  sweeps: ["gradient", "optimiser", "taylorTest", "storedStates", "controlMesh"],
  "all-at-once": ["hessian", "solver"],
  "one-shot": ["smoothing"],
} as const;

function refuse(message: string, ...key: string[]): never {
  throw new InputError(message, { path: ["study", ...key] });
}

function checkMethod({ time, adapt, discretisation }: Problem, options: ControlOptions): void {
  const { method, gradient, controlMesh } = options;
  for (const [other, keys] of Object.entries(OWN_KEYS)) {
    const stray = other !== method && keys.find((key) => options[key] !== undefined);
    if (stray) refuse(`"${stray}" needs "method: ${other}".`, stray);
  }
  const exactOnly = (["taylorTest", "storedStates"] as const).find((key) => options[key]);
  if (gradient === "continuous" && exactOnly) refuse(`"${exactOnly}" needs "gradient: discrete".`, exactOnly);
  if (adapt && time && method !== "one-shot")
    refuse('In time, only "method: one-shot" adapts its mesh. Choose that, or remove "adapt".', "method");
  if (controlMesh && !adapt) refuse('A mesh for the controls needs "adapt".', "controlMesh");
  if (controlMesh && gradient === "continuous")
    refuse('A mesh for the controls needs "gradient: discrete".', "controlMesh");
  if (
    method === "one-shot" &&
    time &&
    (discretisation.contribution.name !== "fem" || followsCharacteristics(discretisation))
  )
    refuse('In time, "one-shot" needs "discretisation: fem", without characteristics.', "method");
}

function checkSpace({ method, controlMesh }: ControlOptions, name: string, keys: ControlKeys): void {
  const at = ["controls", name];
  if (keys.uniform && keys.space)
    refuse('A uniform control has one value, and so no "space".', ...at, "space");
  if (method === "one-shot" && (keys.space ?? "pointwise") !== "pointwise")
    refuse('Under "one-shot" every control is pointwise. Remove this.', ...at, "space");
  const tied = (["uniform", "constant"] as const).find((key) => keys[key]);
  if (tied && (method === "one-shot" || keys.space === "pointwise"))
    refuse(
      `A control that is recovered pointwise cannot be ${tied}. Use the sweeps, without "space".`,
      ...at,
      tied,
    );
  if (controlMesh && (keys.region !== undefined || keys.uniform || (keys.space ?? "cells") !== "cells"))
    refuse(
      'On a mesh of its own, a control has one value in each cell of the whole domain. Remove "controlMesh".',
      ...at,
    );
}

function checkEmbedded({ model, domain }: Problem, options: ControlOptions, control: Species): void {
  const { name } = control;
  const keys: ControlKeys = options.controls[name] ?? {};
  const region = embeddedRegion(control, keys);
  if (!region) return;
  const at = ["controls", name, "region"];
  if (options.method === "one-shot" || options.gradient === "continuous" || keys.space === "pointwise")
    refuse(
      'Under this discretisation, a control on a region needs the discrete gradient and cannot be pointwise. Use "fem".',
      ...at,
    );
  const inCells = model.species.flatMap((one) => [
    one.reaction,
    ...diffusionFormulas(one),
    ...(one.velocity ?? []),
  ]);
  inCells.push(...(model.transport?.formulas ?? []));
  if (domain.regions.get(region) !== domain.dimension && mentions(inCells, name))
    refuse(`${name} lives on "${region}", so it can stand only in a boundary condition there.`, ...at);
}

export function checkControlProblem(problem: Problem, options: ControlOptions): void {
  const [{ model, time }, { controls }] = [problem, options];
  const names = Object.keys(controls);
  if (names.length === 0) throw new InputError("Name at least one control.", { path: ["study", "controls"] });
  if (model.species.length === names.length)
    throw new InputError('The model has no species. Add "species" or "kinetics".', { path: [] });
  for (const name of names.filter((other) => !mentions(formulasOf(model), other))) {
    throw new InputError(
      `No formula of the model uses the control ${name}. Put it in a reaction, a boundary condition or another term.`,
      {
        path: ["study", "controls", name],
      },
    );
  }
  if (model.transport?.mixture)
    throw new InputError("The transport law of a mixture has no adjoint.", { path: ["transport"] });
  if (time && time.step === undefined)
    throw new InputError('Optimal control needs fixed steps. Add "step" here.', { path: ["time"] });
  if (time?.stationary !== undefined) {
    throw new InputError('Optimal control needs a fixed end. Remove "stationary".', {
      path: ["time", "stationary"],
    });
  }
  checkMethod(problem, options);
  for (const control of model.species.filter(({ name }) => names.includes(name)))
    checkEmbedded(problem, options, control);
  for (const name of names) checkSpace(options, name, controls[name] ?? {});
}
