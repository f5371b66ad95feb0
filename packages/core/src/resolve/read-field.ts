import type { Domain } from "@morphogen/mesh";
import type { FieldSource, InputField } from "../contracts/index.js";
import { InputError, type KeyPath } from "../errors.js";
import type { CheckedFile } from "../schema/model-file.js";
import { atKey } from "../source/format-error.js";
import type { Resolver } from "./resolver.js";

/** @param request Its `file` is as the model file gives it, under the keys `path`. */
export async function readField(
  resolver: Resolver,
  path: KeyPath,
  request: Omit<FieldSource, "bytes">,
): Promise<InputField> {
  const readers = resolver.scope.list("fieldReaders");
  const reader = readers.find(({ extensions }) =>
    extensions.some((extension) => request.file.toLowerCase().endsWith(extension)),
  );
  if (!reader) {
    const known = readers.flatMap(({ extensions }) => extensions).join(", ");
    throw new InputError(`Cannot read a field from "${request.file}". Known extensions: ${known}.`);
  }
  const context = resolver.contextAt(path);
  const file = context.resolvePath(request.file);
  return reader.read({ ...request, file, bytes: await context.services.files.read(file) }, context);
}

/** Reads the files behind the key `inputs`. */
export async function readInputs(
  resolver: Resolver,
  inputs: CheckedFile["inputs"],
  domain: Domain,
): Promise<void> {
  for (const [name, { file, field }] of Object.entries(inputs)) {
    const path = ["inputs", name];
    const values = await atKey([...path, "file"], () =>
      readField(resolver, path, { file, field, species: name, domain }),
    );
    resolver.vocabulary.input(name, values, name);
  }
}
