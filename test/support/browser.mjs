import { execFileSync } from "node:child_process";
import { deflateRawSync } from "node:zlib";
import { chromium } from "playwright-core";

/** A graphics card that is imitated in software is slow, so only WebGL uses it. */
const FLAGS = [
  "--disable-quic",
  "--enable-unsafe-swiftshader",
  "--disable-gpu-compositing",
  "--disable-accelerated-2d-canvas",
  "--disable-gpu-rasterization",
];

/** The Chromium on the PATH. */
export function launchChromium() {
  const executablePath = execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: FLAGS });
}

/** The fragment of a shared link, made without the page's own code. */
export const linkTo = (text) => `#model=${deflateRawSync(text).toString("base64url")}`;
