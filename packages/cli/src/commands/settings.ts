import { InputError, type Json } from "@morphogen/core";
import { parseDocument } from "yaml";

function parseSetting(setting: string): [string, Json] {
  const [, key, text] = /^\s*([^=\s][^=]*?)\s*=(.*)$/s.exec(setting) ?? [];
  if (key === undefined || text.trim() === "") {
    throw new InputError(`--set needs a key and a value, as in --set time.end=5, but got "${setting}".`);
  }
  const document = parseDocument(text);
  try {
    if (document.errors.length > 0) throw document.errors[0];
    return [key, document.toJS() as Json];
  } catch (cause) {
    throw new InputError(
      `The value of --set ${key} is not valid YAML: ${text}. Write it as in a model file.`,
      { cause },
    );
  }
}

/** Reads `key.path=value`, where the value is YAML. */
export function parseSettings(settings: readonly string[] = []): Record<string, Json> {
  return Object.fromEntries(settings.map(parseSetting));
}
