// Writes docs/reference.md from the JSON Schema of model files.

const INTRODUCTION = `# Reference

Every key of a [model file](model-file.md), and every built-in part with its options. A formula may stand for any
number. This page is generated from the schemas that check a model; \`morphogen schema\` prints them for an editor.`;

const cell = (text) => text.replaceAll("|", "\\|").replaceAll("\n", " ");
const code = (value) => `\`${typeof value === "string" ? value : JSON.stringify(value)}\``;
const alternativesOf = (schema) => schema.anyOf ?? schema.oneOf;
const isPart = (schema) => schema.properties?.type?.const !== undefined;
const partsOf = (schema) => (alternativesOf(schema) ?? []).filter(isPart);

function valuesOf(schema) {
  if (schema.const !== undefined) return [code(schema.const)];
  if (schema.enum) return schema.enum.map(code);
  if (alternativesOf(schema)) return [...new Set(alternativesOf(schema).flatMap(valuesOf))];
  const types = [schema.type ?? []].flat();
  if (types.includes("integer")) return ["whole number"];
  if (types.includes("number")) return ["number"];
  if (schema.properties) return [code(`{ ${Object.keys(schema.properties).join(", ")} }`)];
  const words = { string: "text", boolean: "`true` or `false`", array: "list", object: "mapping" };
  return types.flatMap((type) => words[type] ?? []);
}

/** A key that takes text or a number holds a formula, unless it names something. */
function describeValues(key, schema) {
  const values = valuesOf(schema).join(", ");
  return values.replace("text, number", ["title", "region", "of"].includes(key) ? "text" : "formula");
}

/** The mapping with fixed keys that a key holds, alone, in a list, or under names of the user's. */
function nestedIn(schema) {
  const inner = schema.items ?? schema.additionalProperties;
  if (schema.properties && !isPart(schema) && !schema.properties.type) return ["", schema];
  const mapping =
    inner &&
    (inner.properties
      ? inner
      : alternativesOf(inner)?.length === 2 &&
        alternativesOf(inner).find((other) => other.properties && !other.properties.type));
  return mapping && !mapping.properties.type ? [schema.items ? "[]" : ".NAME", mapping] : undefined;
}

function rowsOf({ properties = {}, required = [] }, links, prefix = "") {
  return Object.entries(properties).flatMap(([key, schema]) => {
    const path = prefix + key;
    if (path === "type" || path === "$schema") return [];
    const [joint, nested] = (!links[path] && nestedIn(schema)) || [];
    const isEmpty = ["{}", "[]", undefined].includes(JSON.stringify(schema.default));
    const fallback = isEmpty ? (required.includes(key) ? "needed" : "") : code(schema.default);
    const values = links[path] ?? (nested && joint === "" ? "mapping" : describeValues(key, schema));
    const row = `| ${[code(path), values, fallback, schema.description ?? ""].map(cell).join(" | ")} |`;
    return [row, ...(nested ? rowsOf(nested, links, `${path}${joint}.`) : [])];
  });
}

function tableOf(schema, links = {}) {
  const rows = rowsOf(schema, links);
  return rows.length > 0
    ? [["| key | values | default | meaning |", "| --- | --- | --- | --- |", ...rows].join("\n")]
    : [];
}

/** Keys that all the parts of a kind have are listed once, and a part with nothing but defaults takes one line. */
function sectionOf(title, parts) {
  const [first, ...others] = parts;
  const same = (key) =>
    others.every((part) => JSON.stringify(part.properties[key]) === JSON.stringify(first.properties[key]));
  const common = Object.keys(first.properties).filter((key) => others.length > 0 && same(key));
  const keep = (part, isCommon) => ({
    ...part,
    properties: Object.fromEntries(
      Object.entries(part.properties).filter(([key]) => common.includes(key) === isCommon),
    ),
  });
  const name = (part) => code(part.properties.type.const);
  const optionsOf = (part) => Object.entries(keep(part, false).properties).filter(([key]) => key !== "type");
  const hasOptions = (part) =>
    optionsOf(part).some(([, option]) => option.description || option.default === undefined);
  const defaultsOf = (part) =>
    optionsOf(part)
      .map(([key, option]) => code(`${key}: ${option.default}`))
      .join(", ");
  const plain = parts
    .filter((part) => !hasOptions(part))
    .map((part) => `- ${name(part)}: ${part.description}. ${defaultsOf(part)}`.trim());
  return [
    `## ${title}`,
    ...(common.length > 0 ? ["Each of them takes:", ...tableOf(keep(first, true))] : []),
    ...(plain.length > 0 ? [plain.join("\n")] : []),
    ...parts
      .filter(hasOptions)
      .flatMap((part) => [`### ${name(part)}`, part.description, ...tableOf(keep(part, false))]),
  ];
}

export function referencePage(schema) {
  const { properties, $defs } = schema;
  const kinds = [
    ["Domains", "domain", properties.domain],
    ["Kinetics", "kinetics", $defs.kinetics],
    ["Transport laws", "transport", properties.transport],
    ["Discretisations", "discretisation", properties.discretisation],
    ["Integrators", "time.integrator", properties.time.properties.integrator],
    ["Estimators", "adapt.estimator", properties.adapt.properties.estimator],
    ["Studies", "study", properties.study],
    ["Costs", undefined, $defs.costFunctional],
    ["Optimisers", undefined, $defs.optimiser],
    ["Reducers", undefined, $defs.reducer],
  ];
  const links = Object.fromEntries(
    kinds.map(([title, key]) => [key, `[${title.toLowerCase()}](#${title.toLowerCase().replace(" ", "-")})`]),
  );
  const sections = kinds.flatMap(([title, , slot]) => sectionOf(title, partsOf(slot)));
  return `${[INTRODUCTION, "## Keys", ...tableOf(schema, links), ...sections].join("\n\n")}\n`;
}
