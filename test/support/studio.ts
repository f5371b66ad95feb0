import { once } from "node:events";
import { readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import { afterAll, afterEach, beforeEach, expect } from "vitest";
import { launchChromium, linkTo } from "./browser.mjs";
import { useCommand } from "./command.js";
import { needChromium } from "./tools.js";

/** Works the page as a person would. */
class Visitor {
  /** Errors, breaches of the page's policy, and requests for anything but the page. */
  complaints = [];

  constructor(page, patience) {
    Object.assign(this, { page, patience });
    page.setDefaultTimeout(patience);
    page.on("pageerror", (error) => this.complaints.push(error.message));
    page.on("console", (message) => message.type() === "error" && this.complaints.push(message.text()));
    page.on("request", (request) => {
      const isOwn =
        /^(blob|data):/.test(request.url()) || request.url().startsWith(new URL(".", this.address).href);
      if (!isOwn) this.complaints.push(request.url());
    });
  }

  eventually = (read) => expect.poll(read, { timeout: this.patience, interval: 30 });
  text = (selector) => this.page.locator(selector).textContent();
  status = (word) => this.eventually(() => this.text("#status")).toBe(word);
  press = (id) => this.page.locator(`#${id}`).press("Enter");
  model = async () => (await this.page.locator(".cm-line").allTextContents()).join("\n");
  picture = () => this.page.locator("#picture").evaluate((canvas) => canvas.toDataURL());
  report = async (name) => Number(await this.text(`#plots figure:has(span:text-is("${name}")) output`));

  /** Changes the fragment, and waits until the page has seen that. */
  go(fragment) {
    return this.page.evaluate(async (hash) => {
      const changed = new Promise((resolve) =>
        globalThis.addEventListener("hashchange", resolve, { once: true }),
      );
      globalThis.location.hash = hash;
      await changed;
    }, fragment);
  }

  async load(address) {
    this.address = address;
    await this.page.goto("about:blank");
    await this.page.goto(address);
  }

  async open(model, status = "Paused") {
    await this.go(linkTo(model));
    await this.status(status);
  }

  speed = (label) => this.page.locator("#speed").selectOption({ label }, { force: true });

  async finish() {
    await this.speed("Full speed");
    await this.press("run");
    await this.status("Finished");
  }

  drop(name, contents) {
    return this.page.locator("body").evaluate(
      (body, [fileName, bytes]) => {
        const dataTransfer = new globalThis.DataTransfer();
        dataTransfer.items.add(new File([Uint8Array.from(bytes)], fileName));
        for (const type of ["dragover", "drop"])
          body.dispatchEvent(
            new globalThis.DragEvent(type, { dataTransfer, bubbles: true, cancelable: true }),
          );
      },
      [name, [...Buffer.from(contents)]],
    );
  }

  async save(what) {
    await this.page.locator("[popovertarget]").press("Enter");
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press(`save-${what}`)]);
    return readFileSync(await download.path());
  }

  async results() {
    const files = unzipSync(await this.save("results"));
    return { files, summary: JSON.parse(strFromU8(files["summary.json"])) };
  }
}

/** One browser and one page for the tests of a file. A test fails if the page has anything to complain of. */
export function useStudio({ patience = 30_000 } = {}) {
  const command = useCommand({ studio: true });
  const servers = [];
  let browser;
  const studio = {
    command,
    /** Starts `morphogen studio`, and gives the address that it prints. */
    async serve(cwd, ...args) {
      const server = command.start(cwd, "studio", "--port", "0", ...args);
      servers.push(server);
      return String((await once(server.stdout, "data"))[0]).trim();
    },
  };
  beforeEach(async (context) => {
    if (browser) return;
    needChromium(context);
    browser = await launchChromium();
    studio.visitor = new Visitor(await browser.newPage({ viewport: { width: 1180, height: 640 } }), patience);
    await studio.visitor.load((studio.address = await studio.serve(".")));
  });
  afterEach(() => expect(studio.visitor?.complaints.splice(0) ?? []).toEqual([]));
  afterAll(async () => {
    await browser?.close();
    for (const server of servers) server.kill();
  });
  return studio;
}
