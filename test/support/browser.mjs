import { execFileSync } from "node:child_process";
import { deflateRawSync } from "node:zlib";
import { chromium } from "playwright-core";

/** The Chromium on the PATH. Without a graphics card it draws WebGL in software. */
export function launchChromium() {
  const executablePath = execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: ["--disable-quic", "--enable-unsafe-swiftshader"] });
}

/** The fragment of a shared link, made without the page's own code. */
export const linkTo = (text) => `#model=${deflateRawSync(text).toString("base64url")}`;
