// npm runs this for `npm pack`, and when it installs the package from a git URL.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

const { npm_command: command, npm_config_user_agent: agent = "" } = process.env;

// Neither a developer's `pnpm install` nor a link to an installed copy, which has no sources, needs a build.
const isDeveloperInstall =
  agent.startsWith("pnpm") && ["install", "add"].includes(command) && existsSync(".git");

if (!isDeveloperInstall && existsSync("packages")) {
  // Standard output is left to npm, which prints the tarball's name there. Its dry run must not reach pnpm.
  const options = { stdio: ["ignore", 2, 2], env: { ...process.env, npm_config_dry_run: "false" } };
  if (!existsSync("packages/core/node_modules")) execSync("npm run --silent link-workspace", options);
  for (const script of ["build-kernels", "bundle", "compile"])
    execSync(`node scripts/${script}.mjs`, options);
}
