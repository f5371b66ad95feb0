/** An element of index.html. */
export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`The page has no ${kind.name} called ${id}`);
  return found;
}

export const part = (id: string): HTMLElement => byId(id, HTMLElement);
export const button = (id: string): HTMLButtonElement => byId(id, HTMLButtonElement);

/** Strings among the children become text, so nothing from a model can become markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], "innerHTML" | "outerHTML">> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function setPressed(toggle: HTMLElement, pressed: boolean): void {
  toggle.ariaPressed = String(pressed);
}

export const isPressed = (toggle: HTMLElement): boolean => toggle.ariaPressed === "true";

export const cssColour = (colour: number): string => `#${colour.toString(16).padStart(6, "0")}`;

export function download(name: string, contents: Blob): void {
  const href = URL.createObjectURL(contents);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Runs `work` once calls have ceased for a while. */
export function debounced(milliseconds: number, work: () => void): { soon(): void; cancel(): void } {
  let timer: ReturnType<typeof setTimeout> | undefined;
  return {
    soon() {
      clearTimeout(timer);
      timer = setTimeout(work, milliseconds);
    },
    cancel: () => clearTimeout(timer),
  };
}

const hideToast = debounced(4000, () => (part("toast").textContent = ""));

/** Says briefly what has just been done. */
export function toast(message: string): void {
  part("toast").textContent = message;
  hideToast.soon();
}
