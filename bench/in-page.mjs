// node bench/in-page.mjs FILE runs a model in the built studio, drawing as it goes, and prints its summary.
import { readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import { launchChromium, linkTo } from "../test/support/browser.mjs";

const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 860 } });
  await page.goto(
    new URL("../dist/studio/index.html", import.meta.url) + linkTo(readFileSync(process.argv[2])),
  );
  await page.getByLabel("Speed").selectOption("Full speed");
  await page.getByText("Paused", { exact: true }).waitFor();
  await page.getByRole("button", { name: "Run" }).click();
  // Asking again and again would take time from the run.
  await page.locator("#workspace").evaluate(
    (workspace) =>
      new Promise((resolve) => {
        const look = () => ["ended", "broken"].includes(workspace.dataset.phase) && resolve();
        new globalThis.MutationObserver(look).observe(workspace, { attributes: true });
        look();
      }),
  );
  await page.getByRole("button", { name: "Save…" }).click();
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByText("Result folder").click(),
  ]);
  console.log(strFromU8(unzipSync(readFileSync(await download.path()))["summary.json"]));
} finally {
  await browser.close();
}
