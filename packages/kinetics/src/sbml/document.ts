import { parseXml, type XmlElement } from "./xml.js";

const UNSUPPORTED_LISTS = { listOfEvents: "events", listOfConstraints: "constraints" };

/** Gives the `<model>`, after refusing whatever would change its meaning and is not implemented. */
export function readDocument(text: string, file: string): XmlElement {
  const root = parseXml(text, file);
  if (root.tag !== "sbml") root.refuse(`This is not an SBML file: it starts with <${root.tag}>, not <sbml>.`);
  const level = root.required("level");
  if (level !== "2" && level !== "3")
    root.refuse(`SBML level ${level} is not supported. Export the model as level 2 or 3.`);
  for (const attribute of root.attributes.keys()) {
    if (attribute.endsWith(":required") && root.flag(attribute)) {
      root.refuse(
        `The SBML package "${attribute.split(":")[0]}" is not supported. Export the model as core SBML.`,
      );
    }
  }
  const model = root.child("model") ?? root.refuse("The file has no <model>.");
  for (const [list, name] of Object.entries(UNSUPPORTED_LISTS)) {
    model.list(list).at(0)?.refuse(`SBML ${name} are not supported. Write the model without them.`);
  }
  for (const rule of model.list("listOfRules")) {
    if (rule.tag === "assignmentRule" || rule.tag === "rateRule") continue;
    const name = rule.tag === "algebraicRule" ? "algebraic rules" : `rules of the kind <${rule.tag}>`;
    rule.refuse(`SBML ${name} are not supported. Solve it for one variable, and make it an assignment rule.`);
  }
  for (const reaction of model.list("listOfReactions")) {
    if (reaction.flag("fast"))
      reaction.refuse('SBML fast reactions are not supported. Give a large rate in place of fast="true".');
  }
  return model;
}
