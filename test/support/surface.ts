// What the packages export, as declarations without comments or bodies.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { ROOT } from "../../scripts/bundle.mjs";

const printer = ts.createPrinter({ removeComments: true });
const print = (node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile());
const oneLine = (text) =>
  text
    .replace(/\s+/g, " ")
    .replace(/^(export )?(declare )?(async )?/, "")
    .trim();
const isPrivate = (node) => ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private;

function signatureOf(node) {
  const name = ts.isConstructorDeclaration(node)
    ? "constructor"
    : `${node.name.getText()}${node.questionToken ? "?" : ""}`;
  const parameters = node.parameters?.map((parameter) =>
    print(parameter).replace(/^(private |readonly )+/, ""),
  );
  return oneLine(
    `${name}${parameters ? `(${parameters.join(", ")})` : ""}${node.type ? `: ${print(node.type)}` : ""}`,
  );
}

function describe(name, node) {
  if (ts.isInterfaceDeclaration(node) || ts.isClassDeclaration(node)) {
    const kind = ts.isClassDeclaration(node) ? "class" : "interface";
    const heritage = (node.heritageClauses ?? []).map((clause) => ` ${oneLine(print(clause))}`).join("");
    const members = node.members.filter((member) => !isPrivate(member));
    const lines = members.map(
      (member) => `  ${kind === "class" ? signatureOf(member) : oneLine(print(member))}`,
    );
    return [`${kind} ${name}${heritage}`, ...lines].join("\n");
  }
  if (ts.isTypeAliasDeclaration(node)) return oneLine(print(node));
  if (ts.isFunctionDeclaration(node)) return `function ${signatureOf(node)}`;
  return `const ${name}${node.type ? `: ${oneLine(print(node.type))}` : ""}`;
}

function entryPoints() {
  return readdirSync(join(ROOT, "packages")).flatMap((folder) => {
    const { name, exports } = JSON.parse(
      readFileSync(join(ROOT, "packages", folder, "package.json"), "utf8"),
    );
    return Object.entries(exports)
      .filter(([, path]) => path.endsWith(".ts"))
      .map(([entry, path]) => [name + entry.slice(1), join(ROOT, "packages", folder, path)]);
  });
}

export function exportedSurface() {
  const entries = entryPoints();
  const options = { noLib: true, types: [], module: ts.ModuleKind.NodeNext };
  // Other people's declarations are slow to read, and are not ours to promise.
  const host = ts.createCompilerHost(options, true);
  const read = host.getSourceFile;
  host.getSourceFile = (file, ...rest) => (file.includes("node_modules") ? undefined : read(file, ...rest));
  const program = ts.createProgram(
    entries.map(([, file]) => file),
    options,
    host,
  );
  const checker = program.getTypeChecker();

  const sections = entries.map(([title, file]) => {
    const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
    const lines = symbols
      .toSorted((a, b) => (a.name < b.name ? -1 : 1))
      .map((symbol) => {
        const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
        const [node] = target.declarations ?? [];
        const isOwn = node?.getSourceFile().fileName.startsWith(file.slice(0, file.lastIndexOf("src")));
        return isOwn ? describe(symbol.name, node) : `re-export ${symbol.name}`;
      });
    return [`# ${title}`, ...lines].join("\n");
  });
  return `${sections.join("\n\n")}\n`;
}
