import { type FreeParameter, peekAtModel } from "@morphogen/core";
import { element, part } from "../dom.js";
import { entriesOf, valueAt } from "../editor/reading.js";

interface Span {
  readonly min: number;
  readonly max: number;
  readonly step: number;
}

/** From nothing to twice the value, in round steps. A whole number that shapes the run may be a count. */
function spanAround(value: number, live: boolean): Span {
  if (value === 0) return { min: -1, max: 1, step: 0.01 };
  if (!live && Number.isInteger(value) && value > 1) return { min: 1, max: 2 * value, step: 1 };
  const step = Number(`1e${Math.floor(Math.log10(Math.abs(value))) - 2}`);
  const far = Number((2 * Math.abs(value)).toPrecision(2));
  return value > 0 ? { min: 0, max: far, step } : { min: -far, max: 0, step };
}

class Slider {
  readonly root: HTMLElement;
  private readonly range: HTMLInputElement;
  private readonly box: HTMLInputElement;

  constructor(
    private parameter: FreeParameter,
    change: (parameter: FreeParameter, value: number) => void,
  ) {
    const { name, value, live } = parameter;
    this.range = element("input", { type: "range", ariaLabel: name });
    this.box = element("input", { type: "number", step: "any", ariaLabel: `Value of ${name}` });
    const label = element("span", { title: name }, name);
    this.root = element("div", { className: "slider" }, label, this.range, this.box);
    this.range.addEventListener("input", () => {
      this.box.value = this.range.value;
      change(this.parameter, this.range.valueAsNumber);
    });
    this.box.addEventListener("change", () => {
      const typed = this.box.valueAsNumber;
      if (!Number.isFinite(typed)) return void (this.box.value = this.range.value);
      Object.assign(this.range, spanAround(typed, this.parameter.live), { value: typed });
      change(this.parameter, typed);
    });
    Object.assign(this.range, spanAround(value, live));
  }

  /** The span stays if it can, so that the thumb does not jump from under the hand. */
  show(parameter: FreeParameter): void {
    const { value, live } = (this.parameter = parameter);
    if (value < Number(this.range.min) || value > Number(this.range.max))
      Object.assign(this.range, spanAround(value, live));
    this.range.value = this.box.value = String(value);
    this.range.title = live ? "" : "A change starts the run again";
  }
}

/** One slider for each parameter. */
export class Sliders {
  private sliders = new Map<string, Slider>();

  constructor(private readonly change: (parameter: FreeParameter, value: number) => void) {}

  /** Those under the text's `parameters` come first, in its order. */
  show(found: readonly FreeParameter[], text: string): void {
    const listed = entriesOf(valueAt(peekAtModel(text), ["parameters"])).map(([name]) => name);
    const rank = ({ name }: FreeParameter): number =>
      listed.includes(name) ? listed.indexOf(name) : listed.length;
    const parameters = found.toSorted((a, b) => rank(a) - rank(b));
    const before = this.sliders;
    this.sliders = new Map(
      parameters.map((one) => [one.name, before.get(one.name) ?? new Slider(one, this.change)]),
    );
    for (const parameter of parameters) this.sliders.get(parameter.name)?.show(parameter);
    part("parameters").hidden = parameters.length === 0;
    // Putting the same sliders in again would take the focus from them.
    if ([...before.keys()].join() !== [...this.sliders.keys()].join())
      part("sliders").replaceChildren(...[...this.sliders.values()].map(({ root }) => root));
  }
}
