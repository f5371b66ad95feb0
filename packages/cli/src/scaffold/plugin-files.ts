const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

const manifest = (name: string, morphogen?: string): unknown => ({
  name,
  version: "0.1.0",
  description: "Kinetics for Morphogen",
  keywords: ["morphogen-plugin"],
  type: "module",
  exports: "./dist/index.js",
  files: ["dist", "model.yaml"],
  scripts: { build: "tsc", test: "tsc && vitest run", prepack: "tsc" },
  devDependencies: { morphogen, typescript: "~6.0.3", vitest: "^4.1.12" },
});

const TSCONFIG = {
  compilerOptions: {
    target: "ES2023",
    module: "NodeNext",
    strict: true,
    declaration: true,
    skipLibCheck: true,
    rootDir: "src",
    outDir: "dist",
  },
  include: ["src"],
};

const source = (name: string): string => `import type { Kinetics, Plugin } from "morphogen";

/** Kermack and McKendrick (1927). Replace it with your own. */
export const sir: Kinetics = {
  name: "sir",
  description: "Susceptible, infected and recovered people",
  species: ["S", "I", "R"],
  // A default that is a formula of the others follows them, unless the model sets it.
  parameters: { R0: 3, recovery: 0.1, contact: "R0*recovery" },
  rates: {
    S: "-contact*S*I",
    I: "contact*S*I - recovery*I",
    R: "recovery*I",
  },
  // Claims, which the tests check.
  conserved: { population: "S + I + R" },
  positive: true,
};

const plugin: Plugin = { name: "${name}", kinetics: [sir] };

export default plugin;
`;

const model = (name: string): string => `title: An outbreak travels along a valley
# Inside this package its own name means dist/, so build it first.
plugins: [${JSON.stringify(name)}]
domain: { type: box, x: [0, 100], cells: [200] }
kinetics: { type: sir, R0: 3 }
species:
  S: { initial: 1 }
  I: { diffusion: 1, initial: 0.1*exp(-x) }
  R: { initial: 0 }
time: { end: 80 }
report:
  infected: integral(I)
expect:
  population: [100.1, 0.01]
`;

const TESTS = `import { run } from "morphogen";
import { checkPlugin } from "morphogen/testkit";
import { expect, test } from "vitest";
import plugin from "../src/index.js";

// A failure prints its seed and the smallest failing case, as a model file.
test("the plugin keeps every law that it claims", () => checkPlugin(plugin), 60_000);

test("the model file meets its expectations", async () => {
  const { summary } = await run("model.yaml");
  expect(summary.error).toBeUndefined();
}, 60_000);
`;

const readme = (name: string): string => `# ${name}

Kinetics for Morphogen. Install this package beside your model file, and name it there:

\`\`\`yaml
plugins: [${name}]
kinetics: { type: sir, R0: 3 }
\`\`\`

\`model.yaml\` is a whole example.

## Developing

\`\`\`sh
npm install
npm test
npx morphogen run model.yaml
npm publish
\`\`\`

The kinetics are in \`src/index.ts\`. Only the types and the tests need Morphogen. If \`package.json\` does not
link to a copy on this machine, run \`npm install --save-dev\` with Morphogen's tarball or git URL.
`;

/** File name → contents. `morphogen` is where npm can find the product, if that is known. */
export function pluginFiles(name: string, morphogen?: string): Record<string, string> {
  return {
    "package.json": json(manifest(name, morphogen)),
    "tsconfig.json": json(TSCONFIG),
    "src/index.ts": source(name),
    "test/plugin.test.ts": TESTS,
    "model.yaml": model(name),
    "README.md": readme(name),
    ".gitignore": "node_modules/\ndist/\nresults/\n*.tgz\n",
  };
}
