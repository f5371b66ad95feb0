// Writes small SBML files for the tests.

/** MathML from nested lists: `["times", "k", 2]`. Text that starts with `<` is taken as it is. */
export function node(tree) {
  if (typeof tree === "number") return `<cn> ${tree} </cn>`;
  if (typeof tree === "string") return tree.startsWith("<") ? tree : `<ci> ${tree} </ci>`;
  const [head, ...args] = tree;
  return `<apply>${head.startsWith("<") ? head : `<${head}/>`}${args.map(node).join("")}</apply>`;
}

export const math = (tree) => `<math xmlns="http://www.w3.org/1998/Math/MathML">${node(tree)}</math>`;
export const symbol = (name) =>
  `<csymbol definitionURL="http://www.sbml.org/sbml/symbols/${name}">s</csymbol>`;
export const rule = (kind, variable, tree) =>
  `<${kind}Rule variable="${variable}">${math(tree)}</${kind}Rule>`;
export const parameter = (id, value) => `<parameter id="${id}" value="${value}"/>`;
export const species = (id, attributes, compartment = "cell") =>
  `<species id="${id}" compartment="${compartment}" ${attributes}/>`;

export function reaction(id, from, to, rate, { locals = "", attributes = "" } = {}) {
  const side = (list, entry) =>
    entry
      ? `<${list}>${entry.startsWith("<") ? entry : `<speciesReference species="${entry}" stoichiometry="1"/>`}</${list}>`
      : "";
  const law = `<kineticLaw>${math(rate)}${locals}</kineticLaw>`;
  return `<reaction id="${id}" ${attributes}>${side("listOfReactants", from)}${side("listOfProducts", to)}${law}</reaction>`;
}

/** Each list is on a line of its own, from line 3 on. */
export function sbml(lists, root = 'level="3" version="2"') {
  const all = { Compartments: '<compartment id="cell" size="1"/>', ...lists };
  const lines = Object.entries(all).map(
    ([name, entries]) => `<listOf${name}>${[entries].flat().join("")}</listOf${name}>`,
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n<sbml ${root}><model id="test">\n${lines.join("\n")}\n</model></sbml>\n`;
}
